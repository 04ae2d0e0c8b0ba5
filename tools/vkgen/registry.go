package main

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// registry is the part of vk.xml that the binding needs.
type registry struct {
	Types      []typeDef   `xml:"types>type"`
	Enums      []enumGroup `xml:"enums"`
	Commands   []command   `xml:"commands>command"`
	Features   []feature   `xml:"feature"`
	Extensions []feature   `xml:"extensions>extension"`
}

type typeDef struct {
	Category string  `xml:"category,attr"`
	NameAttr string  `xml:"name,attr"`
	NameTag  string  `xml:"name"`
	Macro    string  `xml:"type"`
	Requires string  `xml:"requires,attr"`
	Members  []field `xml:"member"`
}

func (t typeDef) name() string { return cmp.Or(t.NameAttr, t.NameTag) }

// field is a struct's member or a command's parameter.
type field struct {
	Type   string `xml:"type"`
	Name   string `xml:"name"`
	API    string `xml:"api,attr"`
	Len    string `xml:"len,attr"`
	Values string `xml:"values,attr"`
	Size   string `xml:"enum"`
	Text   string `xml:",chardata"`
}

func (f field) pointers() int { return strings.Count(f.Text, "*") }

var arrayLength = regexp.MustCompile(`\[(\d*)\]`)

// length returns the number or the constant in the field's brackets, if it has any.
func (f field) length() string {
	if match := arrayLength.FindStringSubmatch(f.Text); match != nil {
		return cmp.Or(match[1], f.Size)
	}
	return ""
}

type command struct {
	Proto  field   `xml:"proto"`
	Params []field `xml:"param"`
}

type enumGroup struct {
	Name   string `xml:"name,attr"`
	Values []enum `xml:"enum"`
}

type enum struct {
	Name      string `xml:"name,attr"`
	Value     string `xml:"value,attr"`
	Bit       string `xml:"bitpos,attr"`
	Alias     string `xml:"alias,attr"`
	Extends   string `xml:"extends,attr"`
	Extension int    `xml:"extnumber,attr"`
	Offset    int    `xml:"offset,attr"`
	Direction string `xml:"dir,attr"`
}

// literal returns the enum's value as Go source.
func (e enum) literal() string {
	switch {
	case e.Value != "":
		return e.Value
	case e.Bit != "":
		return "1 << " + e.Bit
	}
	// Each extension has its own block of values.
	const firstExtensionValue, valuesPerExtension = 1_000_000_000, 1000
	return fmt.Sprintf("%s%d", e.Direction, firstExtensionValue+valuesPerExtension*(e.Extension-1)+e.Offset)
}

// feature is a version of the API, or an extension.
type feature struct {
	Name   string `xml:"name,attr"`
	Number string `xml:"number,attr"`
	Enums  []enum `xml:"require>enum"`
}

func readRegistry(path string) (*registry, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w: install libvulkan-dev, or pass -registry", err)
	}
	reg := &registry{}
	if err := xml.Unmarshal(data, reg); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	// Newer registries list some fields a second time, for Vulkan SC.
	safetyCritical := func(f field) bool { return f.API == "vulkansc" }
	for i := range reg.Types {
		reg.Types[i].Members = slices.DeleteFunc(reg.Types[i].Members, safetyCritical)
	}
	for i := range reg.Commands {
		reg.Commands[i].Params = slices.DeleteFunc(reg.Commands[i].Params, safetyCritical)
	}
	return reg, nil
}
