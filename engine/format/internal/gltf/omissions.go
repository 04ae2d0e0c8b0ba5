package gltf

import "fmt"

// omissions counts what was left out, so that each kind gets one warning.
type omissions struct {
	points, lines   int // primitives
	positionless    int // primitives
	incomplete      int // primitives whose last vertices make no triangle
	unmapped        int // primitives without the coordinates for a texture
	foreignChannels int // that animate something other than a node

	// Where specular-glossiness cannot be converted exactly:
	meanSpecular   int // materials whose two textures use different coordinates
	coarseSpecular int // materials whose textures repeat too often to be baked in full
	tintedSpecular int // primitives with vertex colours

	damaged     []string // the first few, as warnings
	moreDamaged int
}

// maxDamageWarnings is the number of damaged parts that get a warning each. The rest are counted.
const maxDamageWarnings = 10

// damage notes that the part called what is left out because of cause.
func (o *omissions) damage(what string, cause error) {
	if len(o.damaged) == maxDamageWarnings {
		o.moreDamaged++
		return
	}
	o.damaged = append(o.damaged, fmt.Sprintf("ignored %s: %v", what, cause))
}

func (o *omissions) warnings() []string {
	warnings := o.damaged
	for _, kind := range []struct {
		count        int
		noun, phrase string
	}{
		{o.moreDamaged, "more damaged part", "ignored %s"},
		{o.points, "point primitive", "skipped %s: only triangles are voxelized"},
		{o.lines, "line primitive", "skipped %s: only triangles are voxelized"},
		{o.positionless, "primitive", "skipped %s with no POSITION attribute"},
		{o.incomplete, "primitive", "skipped the last vertices of %s: they make no whole triangle"},
		{o.unmapped, "primitive", "a texture cannot be placed on %s: the TEXCOORD set that it names is missing"},
		{o.meanSpecular, "material", "used the mean of the specular texture in %s, so metal may have the wrong " +
			"colour: the diffuse texture has another TEXCOORD set; export the model as metallic-roughness"},
		{o.coarseSpecular, "material", "the colours of %s may lose detail: the diffuse and specular textures lie " +
			"differently and repeat often; export the model as metallic-roughness"},
		{o.tintedSpecular, "primitive", "the vertex colours of %s also tint any metal, " +
			"though they are meant for the diffuse colour alone: export the model as metallic-roughness"},
		{o.foreignChannels, "animation channel",
			"skipped %s: only the translation, rotation, scale and weights of nodes are animated"},
	} {
		if kind.count == 0 {
			continue
		}
		counted := fmt.Sprintf("%d %s", kind.count, kind.noun)
		if kind.count > 1 {
			counted += "s"
		}
		warnings = append(warnings, fmt.Sprintf(kind.phrase, counted))
	}
	return warnings
}
