package project

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/tools/go/packages"

	"github.com/steinerbook/steinerbook/cli"
	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

var update = flag.Bool("update", false, "add new names to api.txt")

const apiPath = root + "/api.txt"

func TestRealPromisedNamesStay(t *testing.T) {
	file, err := os.ReadFile(apiPath)
	if err != nil {
		t.Fatal(err)
	}
	heading, list, _ := strings.Cut(strings.ReplaceAll(string(file), "\r", ""), "\n\n")
	promised := strings.FieldsFunc(list, func(r rune) bool { return r == '\n' })
	present := slices.Concat(goNames(t), languageNames(), commandNames(cli.Root()), columnNames(t))
	for _, name := range promised {
		if !slices.Contains(present, name) {
			t.Errorf("a promise is broken: %s", name)
		}
	}
	for _, name := range present {
		if slices.Contains(promised, name) {
			continue
		}
		if promised = append(promised, name); !*update {
			t.Errorf("new: %s: unexport it, or promise it with go test ./internal/project -run Promised -update", name)
		}
	}
	if slices.Sort(promised); *update {
		if err := os.WriteFile(apiPath, []byte(heading+"\n\n"+strings.Join(promised, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func goNames(t *testing.T) []string {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: root}, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the packages do not load: ", err)
	}
	var names, aliases []string
	for _, p := range loaded {
		if p.Name == "main" || p.Name == "cli" || strings.Contains(p.PkgPath+"/", "/internal/") { // the command is promised by its flags
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				if alias, ok := object.Type().(*types.Alias); ok && alias.Obj() == object {
					if named, ok := types.Unalias(alias).(*types.Named); ok && strings.HasPrefix(named.Obj().Pkg().Path(), module+"/internal/") {
						aliases = append(aliases, typeText(named), p.Name+"."+name)
					}
				}
				for _, line := range describe(object) {
					names = append(names, "go "+strings.TrimPrefix(p.PkgPath, module+"/")+"."+line)
				}
			}
		}
	}
	// A type that lives in the engine is promised under the name of its alias.
	for i, public := 0, strings.NewReplacer(aliases...); i < len(names); i++ {
		names[i] = public.Replace(names[i])
	}
	return names
}

// describe gives a line for an object, and for each of its exported fields and methods.
func describe(object types.Object) []string {
	if _, isType := object.(*types.TypeName); !isType {
		return []string{object.Name() + " " + typeText(object.Type())}
	}
	lines := []string{object.Name() + " struct"}
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, object.Name()+"."+field.Name()+" "+typeText(field.Type()))
			}
		}
	} else {
		lines[0] = object.Name() + " " + typeText(object.Type().Underlying())
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, object.Name()+"."+method.Obj().Name()+" "+typeText(method.Type()))
		}
	}
	return lines
}

// typeText leaves out the names of parameters, which may change.
func typeText(t types.Type) string {
	if s, ok := t.(*types.Signature); ok && s.TypeParams() == nil {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var vars []*types.Var
			for v := range tuple.Variables() {
				vars = append(vars, types.NewParam(0, nil, "", v.Type()))
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func languageNames() []string {
	session := dsl.NewSession(nil)
	words, _, _ := session.Complete("", 0)
	var names []string
	for _, word := range words {
		names = append(names, "language "+word)
		manual, _ := session.Inspect(word, 0)
		for i, line := range strings.Split(manual, "\n  ")[1:] {
			param, _, _ := strings.Cut(line, ":")
			names = append(names, fmt.Sprintf("language %s parameter %d %s", word, i+1, param))
		}
	}
	return names
}

func commandNames(cmd *cobra.Command) []string {
	if cmd.Hidden {
		return nil
	}
	names := []string{"command " + cmd.CommandPath()}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		names = append(names, names[0]+" --"+f.Name)
		if f.Shorthand != "" {
			names = append(names, names[0]+" -"+f.Shorthand)
		}
	})
	for _, sub := range cmd.Commands() {
		names = append(names, commandNames(sub)...)
	}
	return names
}

// columnNames lists the columns that verbs know, and those of a saved file.
func columnNames(t *testing.T) []string {
	r := results.New([]results.Row{{Instance: &results.Instance{}, Method: &results.Method{}, Detail: &results.Detail{Iterations: 1}}}, nil)
	var saved strings.Builder
	if err := r.WriteCSV(&saved); err != nil {
		t.Fatal(err)
	}
	header, _, _ := strings.Cut(saved.String(), "\n")
	var names []string
	for _, name := range slices.Concat(r.Columns(), strings.Split(header, ",")) {
		names = append(names, "column "+name)
	}
	return names
}
