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
			a.extend(features[i])
		} else if i := slices.IndexFunc(r.Commands, func(c command) bool { return c.Proto.Name == name }); i >= 0 {
			a.commands = append(a.commands, r.Commands[i])
			for _, f := range append(r.Commands[i].Params, r.Commands[i].Proto) {
				a.reach(r, f.Type)
			}
		} else if !a.reach(r, name) {
			return nil, fmt.Errorf("the registry has no %s", name)
		}
	}
	return a, nil
}

func (a *api) extend(f feature) {
	number, _ := strconv.Atoi(f.Number) // a version's enums carry their own
	for _, e := range f.Enums {
		listed := slices.ContainsFunc(a.values[e.Extends], func(other enum) bool { return other.Name == e.Name })
		if e.Extends != "" && !listed {
			e.Extension = cmp.Or(e.Extension, number)
			a.values[e.Extends] = append(a.values[e.Extends], e)
		}
	}
}

// reach adds a type and its members' types, and reports whether it exists.
func (a *api) reach(r *registry, name string) bool {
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
		a.reach(r, member.Type)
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
