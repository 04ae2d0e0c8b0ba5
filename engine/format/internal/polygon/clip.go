package polygon

import "math"

// stepsPerCorner bounds the search for ears, and so the time for a whole file.
const stepsPerCorner = 2048

// clipper removes ears (Meisters, "Polygons have ears", 1975) from a
// counter-clockwise ring of points.
type clipper struct {
	tolerance float64 // twice the area that a spike may have
	points    []point
	ring      []link
	remaining int
	queue     []int // corners that may be ears
	dents     dentTree
}

type link struct {
	previous, next int
	queued         int // times in the queue, of which only the last counts
	clipped        bool
}

// clip appends the polygon's triangles. It also returns twice the area of those
// that are wound backwards, which is zero if they cover exactly the polygon.
func (c *clipper) clip(
	triangles [][3]uint32, corners []uint32, points []point,
) (_ [][3]uint32, backward float64) {
	c.reset(points)
	cut := func(i int) {
		at := c.ring[i]
		triangles = append(triangles, [3]uint32{corners[at.previous], corners[i], corners[at.next]})
		backward -= min(0, c.bend(i))
		c.remove(i)
	}

	budget := stepsPerCorner * len(points)
	working := func() bool { return c.remaining > 2 && c.dents.steps < budget }
	for working() {
		before := c.remaining
		c.enqueueAll()
		for head := 0; head < len(c.queue) && working(); head++ {
			i := c.queue[head]
			c.ring[i].queued--
			if c.ring[i].queued == 0 && c.isEar(i) {
				cut(i)
			}
		}
		// No ear: the outline crosses itself, often just by rounding at a spike.
		if c.remaining == before {
			cut(c.flattest())
		}
	}
	for i := 0; c.remaining > 2; i++ {
		if !c.ring[i].clipped {
			cut(i)
		}
	}
	return triangles, backward
}

// flattest returns the corner whose removal changes the area least.
func (c *clipper) flattest() int {
	best := -1
	least := 0.0
	for i, at := range c.ring {
		if at.clipped {
			continue
		}
		area := math.Abs(c.bend(i))
		if best < 0 || area < least {
			best = i
			least = area
		}
	}
	return best
}

func (c *clipper) reset(points []point) {
	n := len(points)
	c.points = points
	c.remaining = n
	c.ring = c.ring[:0]
	for i := range n {
		c.ring = append(c.ring, link{previous: (i + n - 1) % n, next: (i + 1) % n})
	}
	c.dents.reset(points, func(i int) bool { return c.bend(i) <= 0 })
}

func (c *clipper) enqueueAll() {
	c.queue = c.queue[:0]
	c.dents.steps += len(c.ring)
	for i, at := range c.ring {
		if !at.clipped {
			c.enqueue(i)
		}
	}
}

func (c *clipper) enqueue(i int) {
	c.ring[i].queued++
	c.queue = append(c.queue, i)
}

// bend is positive at a convex corner, negative at a concave one, and zero where
// the outline goes straight on, turns back or stands still.
func (c *clipper) bend(i int) float64 {
	a := c.points[c.ring[i].previous]
	b := c.points[i]
	d := c.points[c.ring[i].next]
	area := turn(a, b, d)
	if math.Abs(area) <= slack(a, d)+slack(a, b) {
		return 0
	}
	// Rounded coordinates give a spike of no width a little area, of either sign.
	const spikeAngle = 1e-4
	alongside := (a.x-b.x)*(d.x-b.x) + (a.y-b.y)*(d.y-b.y)
	if math.Abs(area) <= min(spikeAngle*alongside, c.tolerance) {
		return 0
	}
	return area
}

func (c *clipper) isEar(i int) bool {
	bend := c.bend(i)
	if bend <= 0 {
		return bend == 0
	}
	at := c.ring[i]
	// Beside a corner without area the inside may have no width, so that goes first.
	if c.bend(at.previous) == 0 || c.bend(at.next) == 0 {
		return false
	}
	return !c.dents.anyInside(c.points[at.previous], c.points[i], c.points[at.next])
}

// remove clips a corner. Its neighbours go to the back of the queue, which keeps
// the triangles small for as long as possible, and so quick to test.
func (c *clipper) remove(i int) {
	at := &c.ring[i]
	at.clipped = true
	c.remaining--
	c.ring[at.previous].next = at.next
	c.ring[at.next].previous = at.previous
	c.dents.set(i, false)
	for _, neighbour := range [2]int{at.previous, at.next} {
		c.dents.set(neighbour, c.bend(neighbour) <= 0)
		c.enqueue(neighbour)
	}
}

// slack is the rounding error allowed in the area of a triangle over a segment.
func slack(a, b point) float64 {
	dx, dy := b.x-a.x, b.y-a.y
	return 1e-11 * (dx*dx + dy*dy)
}
