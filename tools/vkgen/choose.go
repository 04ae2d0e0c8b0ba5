package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// api is the listed commands, with every type that they reach.
type api struct {
	commands []command
	types    map[string]typeDef
	values   map[string][]enum // by the enum type that they belong to
}

// choose resolves a list of commands, extra types, versions and extensions.
func (r *registry) choose(names []string) (*api, error) {
	a := &api{types: map[string]typeDef{}, values: map[string][]enum{}}
	for _, group := range r.Enums {
		a.values[group.Name] = group.Values
	}
	features := slices.Concat(r.Features, r.Extensions)
	for _, name := range names {
		if i := slices.IndexFunc(features, func(f feature) bool { return f.Name == name }); i >= 0 {
			a.addEnumsOf(features[i])
			continue
		}
		if i := slices.IndexFunc(r.Commands, func(c command) bool { return c.Proto.Name == name }); i >= 0 {
			a.addCommand(r, r.Commands[i])
			continue
		}
		exists := a.addType(r, name)
		if !exists {
			return nil, fmt.Errorf("the registry has no %s", name)
		}
	}
	return a, nil
}

// addCommand adds c, and the types of its parameters and its result.
func (a *api) addCommand(r *registry, c command) {
	a.commands = append(a.commands, c)
	for _, param := range c.Params {
		a.addType(r, param.Type)
	}
	a.addType(r, c.Proto.Type)
}

// addEnumsOf adds the values by which a version or an extension extends enum types.
func (a *api) addEnumsOf(f feature) {
	number, _ := strconv.Atoi(f.Number) // a version's enums carry their own extension number
	for _, e := range f.Enums {
		listed := slices.ContainsFunc(a.values[e.Extends], func(other enum) bool { return other.Name == e.Name })
		if e.Extends != "" && !listed {
			e.Extension = cmp.Or(e.Extension, number)
			a.values[e.Extends] = append(a.values[e.Extends], e)
		}
	}
}

// addType adds a type and its members' types, and reports whether it exists.
func (a *api) addType(r *registry, name string) bool {
	name = strings.Replace(name, "FlagBits", "Flags", 1)
	if _, known := a.types[name]; known || builtin(name) != "" {
		return true
	}
	i := slices.IndexFunc(r.Types, func(t typeDef) bool { return t.name() == name })
	if i < 0 {
		return false
	}
	a.types[name] = r.Types[i]
	for _, member := range r.Types[i].Members {
		a.addType(r, member.Type)
	}
	return true
}

// ofCategory returns the chosen types of the given categories, by name.
func (a *api) ofCategory(categories ...string) []typeDef {
	var found []typeDef
	for _, name := range slices.Sorted(maps.Keys(a.types)) {
		if slices.Contains(categories, a.types[name].Category) {
			found = append(found, a.types[name])
		}
	}
	return found
}
