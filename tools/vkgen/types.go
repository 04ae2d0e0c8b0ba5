package main

import (
	"fmt"
	"strings"
)

func (a *api) enumsSource() string {
	var out strings.Builder
	for _, t := range a.ofCategory("handle", "enum", "bitmask") {
		name := typeName(t.name())
		values := a.values[t.name()]
		if t.Category == "bitmask" {
			values = a.values[t.Requires]
		}
		fmt.Fprintf(&out, "type %s %s\n\n", name, t.underlyingType())
		if len(values) == 0 {
			continue
		}
		out.WriteString("const (\n")
		for _, e := range values {
			if e.Alias == "" {
				fmt.Fprintf(&out, "%s %s = %s\n", constantName(e.Name), name, e.literal())
			}
		}
		out.WriteString(")\n\n")
	}
	out.WriteString("var resultNames = map[Result]string{\n")
	for _, e := range a.values["VkResult"] {
		if e.Alias == "" {
			fmt.Fprintf(&out, "%s: %q,\n", constantName(e.Name), e.Name)
		}
	}
	return out.String() + "}\n"
}

// underlyingType returns the Go type behind a handle, an enum or a bitmask.
func (t typeDef) underlyingType() string {
	switch {
	case t.Macro == "VK_DEFINE_HANDLE": // a dispatchable handle is a pointer
		return "uintptr"
	case t.Category == "handle":
		return "uint64"
	case t.Category == "bitmask":
		return "uint32"
	}
	return "int32"
}

// members returns the fields of t in Go. A union is its first member, which is
// its largest in every union that the binding uses.
func (t typeDef) members() []field {
	if t.Category == "union" {
		return t.Members[:1]
	}
	return t.Members
}

func (a *api) structsSource() string {
	var out strings.Builder
	out.WriteString("import \"unsafe\"\n\n")
	for _, t := range a.ofCategory("struct", "union") {
		fmt.Fprintf(&out, "type %s struct {\n", typeName(t.name()))
		for _, m := range t.members() {
			fmt.Fprintf(&out, "%s %s\n", memberName(m.Name), a.goType(m))
		}
		out.WriteString("}\n\n")
		if !a.hasStructureType(t.name()) {
			continue
		}
		fmt.Fprintf(&out, "func (s *%s) stamp() {\n", typeName(t.name()))
		fmt.Fprintf(&out, "s.SType = %s\n", constantName(t.Members[0].Values))
		for _, m := range t.Members {
			out.WriteString(a.stampCall(m, func(name string) string { return "s." + memberName(name) }))
		}
		out.WriteString("}\n\n")
	}
	return out.String()
}

func (a *api) hasStructureType(name string) bool {
	members := a.types[name].Members
	return len(members) > 0 && members[0].Values != ""
}

// stampCall returns the statement that sets sType in whatever f holds.
func (a *api) stampCall(f field, expression func(name string) string) string {
	switch {
	case !a.hasStructureType(f.Type):
		return ""
	case f.pointers() == 0:
		return expression(f.Name) + ".stamp()\n"
	case f.Len == "":
		return fmt.Sprintf("stampAll(%s, 1)\n", expression(f.Name))
	}
	return fmt.Sprintf("stampAll(%s, %s)\n", expression(f.Name), expression(f.Len))
}

// layoutSource lists C expressions with the values that Go gives them.
func (a *api) layoutSource() string {
	var out strings.Builder
	out.WriteString("import \"unsafe\"\n\nvar layout = map[string]uintptr{\n")
	for _, t := range a.ofCategory("struct", "union") {
		fmt.Fprintf(&out, "\"sizeof(%s)\": unsafe.Sizeof(%s{}),\n", t.name(), typeName(t.name()))
		for _, m := range t.members() {
			fmt.Fprintf(&out, "\"offsetof(%s, %s)\": unsafe.Offsetof(%s{}.%s),\n",
				t.name(), m.Name, typeName(t.name()), memberName(m.Name))
		}
		if a.hasStructureType(t.name()) {
			fmt.Fprintf(&out, "%q: uintptr(%s),\n", t.Members[0].Values, constantName(t.Members[0].Values))
		}
	}
	return out.String() + "}\n"
}
