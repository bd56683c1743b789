package avoidance

// Method is avoid.Method.
type Method uint8

// The methods, in the order of package avoid.
const (
	ORCA Method = iota
	HRVO
	RVO
	VO
	None
)

// MaxNeighbors is the most neighbours that an agent can consider.
const MaxNeighbors = 32

// The defaults of a Config: far enough to swerve gently, and few enough to be cheap.
const (
	usualNeighbors = 10
	usualSight     = 10 // radii
	usualHorizon   = 5  // reaction times: the walk to the edge of sight
	longestHorizon = 2  // seconds; a slow agent would otherwise swerve for all who might ever cross its way
)

// Config is as in avoid.Config.
type Config struct {
	Method         Method
	Horizon, Range float64
	Neighbors      int
}

func (c Config) withDefaults() Config {
	if c.Neighbors <= 0 {
		c.Neighbors = usualNeighbors
	}
	c.Neighbors = min(c.Neighbors, MaxNeighbors)
	return c
}

func (c *Config) horizon(b *body) float64 {
	if c.Horizon > 0 {
		return c.Horizon
	}
	return min(usualHorizon/b.alertness, longestHorizon)
}

func (c *Config) sight(radius float64) float64 {
	if c.Range > 0 {
		return c.Range
	}
	return usualSight * radius
}
