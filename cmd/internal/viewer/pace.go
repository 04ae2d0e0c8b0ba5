package viewer

import (
	"image"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/vk"
)

const (
	// The render scale moves in so many steps, so that buffers are seldom made anew.
	scaleSteps    = 16
	smallestScale = 3.0 / scaleSteps

	// sampleBudget is what a frame may spend on more samples than one.
	sampleBudget = 8 * time.Millisecond
)

// pace fits pictures to the speed of the device.
type pace struct {
	budget time.Duration // for a picture of something that moves
	perRay float64       // in seconds; 0 before the first picture
}

func newPace(kind vk.Kind) pace {
	if kind == vk.CPU { // at a GPU's rate, it would show only a blur
		return pace{budget: 100 * time.Millisecond}
	}
	return pace{budget: 25 * time.Millisecond}
}

func (p *pace) observe(took time.Duration, rays int64) {
	if perRay := took.Seconds() / float64(rays); p.perRay == 0 {
		p.perRay = perRay
	} else {
		p.perRay = math.Sqrt(p.perRay * perRay) // one slow frame must not count for much
	}
}

// quick returns the size and the samples of a picture that is done within the budget.
func (p *pace) quick(full image.Point, mostSamples int) (image.Point, int) {
	scale := 0.5
	if p.perRay > 0 {
		scale = math.Floor(scaleSteps*math.Sqrt(p.budget.Seconds()/p.cost(full))) / scaleSteps
	}
	if scale >= 1 {
		return full, p.samples(full, mostSamples)
	}
	return scaled(full, max(scale, smallestScale)), 1
}

// samples returns how many to take at a time.
func (p *pace) samples(size image.Point, most int) int {
	if p.perRay == 0 {
		return 1
	}
	return int(max(min(sampleBudget.Seconds()/p.cost(size), float64(most)), 1))
}

func (p *pace) cost(size image.Point) float64 { return p.perRay * float64(size.X) * float64(size.Y) }

func scaled(size image.Point, scale float64) image.Point {
	return image.Pt(max(int(float64(size.X)*scale), 1), max(int(float64(size.Y)*scale), 1))
}
