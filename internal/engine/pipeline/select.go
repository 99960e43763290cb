package pipeline

// Of returns the pipeline whose methods are these, in this order.
func Of(methods []Method) Pipeline {
	return Pipeline{methods: methods, text: methods[0].String() + " and others"}
}

// Plain returns m without its weighting.
func (m Method) Plain() Method {
	var plain Method
	for i, c := range m.calls {
		if c.Spec.Kind == Weighting {
			continue
		}
		if plain.calls = append(plain.calls, c); m.aliases != nil {
			plain.aliases = append(plain.aliases, m.aliases[i])
		}
	}
	return plain
}
