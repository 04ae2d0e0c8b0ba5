package picture

import (
	"image"
	"io"
	"math"

	"golang.org/x/image/webp"
)

// decodeWebP corrects the range of a lossy image. VP8 has black at 16 and white
// at 235, but an [image.YCbCr] is converted as JPEG is, from 0 to 255.
func decodeWebP(r io.Reader) (image.Image, error) {
	decoded, err := webp.Decode(r)
	switch lossy := decoded.(type) {
	case *image.YCbCr:
		widenRange(lossy)
	case *image.NYCbCrA:
		widenRange(&lossy.YCbCr)
	}
	return decoded, err
}

func widenRange(p *image.YCbCr) {
	stretch(p.Y, 16, 0, 255.0/219)
	stretch(p.Cb, 128, 128, 255.0/224)
	stretch(p.Cr, 128, 128, 255.0/224)
}

// stretch scales the samples' distances from one level, and moves it to another.
func stretch(samples []byte, from, to, factor float64) {
	var table [256]byte
	for i := range table {
		table[i] = byte(min(max(math.Round(to+(float64(i)-from)*factor), 0), 255))
	}
	for i, sample := range samples {
		samples[i] = table[sample]
	}
}
