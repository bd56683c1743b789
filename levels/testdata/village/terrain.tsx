<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="terrain" tilewidth="16" tileheight="16" tilecount="6" columns="6">
 <image source="absent.png" width="96" height="16"/>
 <tile id="1" type="rock">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="2" type="mud">
  <properties>
   <property name="solid" type="bool" value="false"/>
   <property name="cost" type="int" value="3"/>
  </properties>
 </tile>
 <tile id="3">
  <properties>
   <property name="ground" type="class" propertytype="Ground">
    <properties>
     <property name="kind" value="water"/>
    </properties>
   </property>
  </properties>
 </tile>
 <tile id="4" type="post">
  <objectgroup>
   <object id="1" x="8" y="0" width="8" height="8"/>
  </objectgroup>
 </tile>
</tileset>
