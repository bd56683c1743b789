package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/archenav/arche-nav/levels"
)

const ruleKeys = "layer, tileset, id, name, tag, property, value, shapes, cost, cost-property, open, link, two-way, link-tag"

// parseRule reads key=value pairs that are split by commas.
func parseRule(text string) (rule levels.Rule, err error) {
	for more := true; more && err == nil; {
		end := strings.IndexAny(text+",", "=,")
		key, value := strings.TrimSpace(text[:end]), ""
		if text = text[end:]; strings.HasPrefix(text, "=") {
			if value, text, err = cutValue(text[1:]); err != nil {
				break
			}
		}
		text, more = strings.CutPrefix(text, ",")
		err = setRule(&rule, key, value)
	}
	return rule, err
}

// cutValue splits text before the comma that ends a value. A comma is part of the value
// within quotes, and where a space and anything but a key follow it, as in "Rocks, trees".
func cutValue(text string) (value, rest string, err error) {
	if strings.HasPrefix(text, `"`) {
		quoted, err := strconv.QuotedPrefix(text)
		if rest = text[len(quoted):]; err != nil || rest != "" && rest[0] != ',' {
			return "", "", fmt.Errorf("%q has an open quote, a bad escape, or no comma after its quotes", text)
		}
		value, err = strconv.Unquote(quoted)
		return value, rest, err
	}
	for i := range len(text) {
		if text[i] != ',' {
			continue
		}
		next, _, _ := strings.Cut(text[i+1:], ",")
		if !strings.HasPrefix(next, " ") || strings.Contains(next, "=") || slices.Contains(strings.Split(ruleKeys, ", "), strings.TrimSpace(next)) {
			return text[:i], text[i:], nil
		}
	}
	return text, "", nil
}

func setRule(rule *levels.Rule, key, value string) (err error) {
	texts := map[string]*string{
		"layer": &rule.Layer, "tileset": &rule.Tileset, "name": &rule.Name, "tag": &rule.Tag,
		"property": &rule.Property, "value": &rule.Value, "cost-property": &rule.CostProperty, "link": &rule.Link,
	}
	switches := map[string]*bool{"shapes": &rule.Shapes, "open": &rule.Open, "two-way": &rule.TwoWay}
	switch {
	case switches[key] != nil && value == "":
		*switches[key] = true
	case switches[key] != nil:
		return fmt.Errorf("%s takes no value", key)
	case texts[key] != nil && value == "":
		return fmt.Errorf("%s needs a value", key)
	case texts[key] != nil:
		*texts[key] = value
	case key == "cost":
		rule.Cost, err = parseCost(value)
	case key == "id" || key == "link-tag":
		number, err := strconv.Atoi(value)
		if err != nil {
			return fmt.Errorf("%s %q is not a whole number", key, value)
		}
		if key == "id" {
			rule.IDs = append(rule.IDs, number)
		} else {
			rule.LinkTag = number
		}
	default:
		return fmt.Errorf("%q is none of %s", key, ruleKeys)
	}
	return err
}
