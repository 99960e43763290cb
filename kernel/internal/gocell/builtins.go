package gocell

var builtinHelp = map[string]string{
	"Display": "func Display(value any) error\n\nDisplay shows a value now, as if it were a cell's last expression.",
	"Pipe":    "func Pipe(text string) (any, error)\n\nPipe evaluates an expression of the pipeline language.",
	"Context": "func Context() context.Context\n\nContext returns the context of the running cell. An interrupt cancels it.",
}

func (in *Interpreter) builtinFunctions() map[string]any {
	return map[string]any{
		"Display": func(value any) error {
			in.options.Display(render(value))
			return nil
		},
		"Pipe":    func(text string) (any, error) { return in.options.Pipe(in.machine.Context(), text) },
		"Context": in.machine.Context,
	}
}
