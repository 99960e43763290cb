package format

import (
	"os"
	"path/filepath"
	"testing"
)

const (
	abc      = "A-B:4 B-C:2.5"
	abcUnits = "A-B:1 B-C:1"
	oneTwo   = "1-2:4 2-3:2.5"
)

func weight(w string) Options { return Options{Weight: w} }

func ends(u, v string) Options { return Options{Ends: []string{u, v}} }

func terminals(names ...string) Options { return Options{Terminals: names} }

func TestWhichColumnIsTheWeight(t *testing.T) {
	checkReadings(t, "f.csv", []reading{
		{text: "from,to,weight,lanes\nA,B,4,1\nB,C,2.5,2", graph: abc, says: silent},
		{text: "u,v,key,osmid,length\nA,B,0,7,4\nB,C,0,8,2.5", graph: abc, says: "f.csv: ends: u, v; weight: length; 2 edges"},
		{text: "from,to,length,cost\nA,B,9,4\nB,C,9,2.5", graph: abc, says: "weight: cost (not length)"},
		{text: "from,to,max_weight,Length (km)\nA,B,9,4\nB,C,9,2.5", graph: abc, says: "weight: Length (km)"},
		{text: "from,to,edgeId,year,start_lat,oneway,km\nA,B,5,1990,1.5,0,4\nB,C,6,2001,2,1,2.5", graph: abc, says: "km (not edgeId, year, start_lat, oneway)"},
		{text: "from,to,opened,km\nA,B,1990,4\nB,C,2001,2.5\nA,C,1950,9", graph: abc + " A-C:9", says: "km (not opened)"},
		{text: "from,to,opened,km\nA,B,2020-01-03,4\nB,C,2021-02-01,2.5", graph: abc},
		{text: "from,to,travel_cost,lanes\nA,B,4,1\nB,C,2.5,2", graph: abc, says: "weight: travel_cost"},
		{text: "from,to,km\nA,B,1\nB,C,2", graph: "A-B:1 B-C:2"},
		{text: "from,to,kind\nA,B,road\nB,C,ferry", graph: abcUnits, says: "weight: none"},
		{text: "protein1 protein2 combined_score\nA B 4\nB C 2.5", graph: abc, says: "avoids high values"},
		{text: "source,target,cost,reverse_cost\nA,B,4,-1\nB,C,3,2.5\nA,C,-1,-1", graph: abc, says: "2 edges"},

		{text: "from,to,opened\nA,B,1990\nB,C,2001\nA,C,1950", says: `opened may hold weights or years: give weight = "opened", or weight = none`},
		{text: "A B 1082040961\nB C 1082155839", options: terminals("A", "B"), says: "column 3 may hold weights or dates: give weight = 3"},
		{text: "1,A,B\n2,B,C", options: terminals("A", "B"), says: "column 1 may hold weights or row numbers"},
		{text: "from,to,max_weight\nA,B,40", says: "weights or limits"},
		{text: "from,to,length_m,length_km\nA,B,4000,4", says: `weight = "length_m" or weight = "length_km"`},
		{text: "from,to,weight,weight\nA,B,4,5", says: `weight = "weight" or weight = 4`},
		{text: "from,to,km,lanes\nA,B,4x,1\nB,C,2,2\nA,C,3,2", says: "of km, lanes"},
		{text: "from,to,far\nA,B,4 km\nB,C,2 km", says: `:2: the weight "4 km" is not a number`},
		{text: "from,to,km\nA,B,4\nB,C,NA", says: ":3: the weight is missing"},

		{text: "from,to,weight,km\nA,B,9,4\nB,C,9,2.5", options: weight("KM"), graph: abc, says: silent},
		{text: "from,to,weight,km\nA,B,9,4\nB,C,9,2.5", options: weight("4"), graph: abc},
		{text: "from,to,weight\nA,B,-4\nB,C,x", options: weight("none"), graph: abcUnits},
		{text: "from,to,year\nA,B,4\nB,C,2.5", options: weight("year"), graph: abc},
		{text: "from,to,Length (km),speed\nA,B,8,2\nB,C,10,4", options: weight("length_km / speed"), graph: abc},
		{text: "from,to,score\nA,B,1", options: weight("-log(score)"), graph: "A-B:0"},
		{text: "from,to,score\nA,B,1\nB,C,0", options: weight("-log(score)"), says: `:3: the weight "+Inf" is not finite`},
		{text: "from,to,score\nA,B,900", options: weight("-log(score)"), says: "is negative"},
		{text: "from,to,length\nA,B,1", options: weight("lengh"), says: `did you mean "length"?`},
		{text: "from,to,length\nA,B,1", options: weight("2 * time"), says: `no column or attribute is named "time"; there are from, to and length`},
		{text: "from,to,length\nA,B,1", options: weight("4"), says: "there is no column 4"},
		{text: "2 1\n1 2 7\n1\n1\n", options: weight("none"), graph: "1-2:1 | 1"},
		{text: "SECTION Graph\nNodes 1\nEND", options: weight("km"), says: "stp has only one weight"},
	})
}

func TestWhichColumnsAreTheEnds(t *testing.T) {
	checkReadings(t, "f.csv", []reading{
		{text: "from_zone,to_zone,FromNode,ToNode,w\nx,y,A,B,4\nx,x,B,C,2.5", graph: abc, says: "ends: FromNode, ToNode"},
		{text: "start_date,end_date,node_u,node_v,w\n1,2,A,B,4\n3,4,B,C,2.5", graph: abc},
		{text: "from,to,source,target,w\n1990,2000,A,B,4\n1995,2010,B,C,2.5", graph: abc, says: "ends: source, target"},
		{text: "u,v,from,to,w\nB,A,A,B,4\nB,C,B,C,2.5", graph: abc},
		{text: "x1,y1,x2,y2,i,j,cost\n0,0,1,1,1,2,4\n1,1,2,2,2,3,2.5", graph: oneTwo},
		{text: "id,person_id,friend_id,km\n1,1,2,4\n2,2,3,2.5", graph: oneTwo},
		{text: "id,here,there\n7,A,B\n8,B,C", graph: abcUnits, says: "ends: here, there"},
		{text: "id,parent,length\n1,2,4\n2,3,2.5", graph: oneTwo},
		{text: "town,neighbour,km,year\nA,B,4,1990\nB,C,2.5,1991", graph: abc},
		{text: "gene1\tgene2\tkind\nA\tB\tx\nB\tC\ty", graph: abcUnits},
		{text: "bait,prey\nA,B\nB,C", graph: abcUnits},
		{text: "links,rechts\n1,2\n2,3", graph: "1-2:1 2-3:1"},
		{text: "0,1,2\nA,B,4\nB,C,2.5", graph: abc},
		{text: ",0,1,2\n0,1,2,4\n1,2,3,2.5", graph: oneTwo},
		{text: "from\tto\tweight\n1\tA\tB\t4\n5\tB\tC\t2.5", graph: abc},
		{text: "\"a\" \"b\" \"d\"\n\"1\" 1 2 4\n\"3\" 2 3 2.5\n", graph: oneTwo, says: "ends: a, b; weight: d; 2 edges"},
		{text: "\"a\",\"b\",\"d\"\n\"1\",\"A\",\"B\",4\n\"2\",\"B\",\"C\",2.5\n", graph: abc},
		{text: "\"a\" \"b\"\n\"1\" 7 8\n\"2\" 8 9\n", graph: "7-8:1 8-9:1", says: "ends: a, b; weight: none"},
		{text: "here\tthere\n1\tA\tB\n2\tB\tC\n", graph: abcUnits, says: "ends: here, there; weight: none"},
		{text: "Roads;parsed\n1;2;4\n2;3;2.5\n", graph: oneTwo, says: "column 1 counts the rows"},
		{text: "My roads\n1 2 4\n2 3 2.5\n", graph: oneTwo, says: "column 1 counts the rows: if it holds no vertices, give ends = [2, 3]"},
		{text: "Roads\tdraft\t\n1\t2\t4\n2\t3\t2.5\n", graph: oneTwo},
		{text: "\"Roads\",\"parsed\"\n\"A\",\"B\",4\n\"B\",\"C\",2.5\n", graph: abc},
		{text: "city1,city2\ncity2,city3", graph: "city1-city2:1 city2-city3:1"},
		{text: "BRCA1 BRCA2\nA B\nB C", graph: "BRCA1-BRCA2:1 " + abcUnits, says: `line 1 is read as an edge from "BRCA1" to "BRCA2"`},

		{text: "from,to,source,target\nA,B,C,D", says: `ends = ["from", "to"] to join "A" and "B", or ends = ["source", "target"] to join "C" and "D"`},
		{text: "start,end,bus0,bus1,w\n5,9,1,2,4", says: `["bus0", "bus1"]`},
		{text: "Entrez Interactor A,Entrez Interactor B,Symbol Interactor A,Symbol Interactor B\n1,2,A,B", says: "cannot tell which columns"},
		{text: "p,q,r,length\n1,2,3,4", says: ":1: cannot tell which of 4 columns hold the ends"},
		{text: "from,to,weight\n1,2,12,5\n2,3,4,5", says: ":2: the row has 4 fields"},

		{text: "My roads\nfrom,to,p,q,w\nx,y,A,B,4\nx,y,B,C,2.5", options: ends("p", "q"), graph: abc, says: `line 1, "My roads"`},
		{text: "left,right\nA,B\nB,C", options: ends("left", "right"), graph: abcUnits},
		{text: "7 8 1 2 4\n7 8 2 3 2.5", options: Options{Ends: []string{"3", "4"}, Weight: "5"}, graph: oneTwo, says: silent},
		{text: "A B 9 4\nB C 9 2.5", options: weight("4"), graph: abc},
		{text: "from,to\nA,B", options: ends("from", "too"), says: `in ends, no column or attribute is named "too"; did you mean "to"?`},
	})
}

func TestNoEdgeIsDroppedOrSplit(t *testing.T) {
	ac := terminals("A", "C")
	checkReadings(t, "f.txt", []reading{
		{text: "A,B,4 # old, narrow\nB,C,2.5\n", graph: abc},
		{text: "x;y A 4\nB x;y 2\nA B 1\n", graph: "x;y-A:4 B-x;y:2 A-B:1"},
		{text: "from,to,weight,,\nA,B,4,,check\n,,,see map\nB,C,2.5,old,\n", graph: abc, says: `no heading: fields such as "check" on line 2`},
		{text: "from,to,weight,\nA,B,1,234.5\n", says: ":2: column 4 has no heading"},
		{text: "from\tto\tweight\t\nA\tB\t4\t7\nB\tC\t2.5\t8\n", graph: abc},
		{text: "from,to,weight,\nA,B,4\nB,C,2,5\n", says: ":3: column 4 has no heading"},
		{text: "from,to,\nA,B,4\n", says: ":2: column 3 has no heading"},
		{text: "from,to,weight,\nA,B,4,x,y\n", says: ":2: the row has 5 fields"},
		{text: "A B # old\nB C\n", graph: abcUnits},
		{text: "A B 4 #old\nB #3 2\n", graph: "A-B:4 B-#3:2"},
		{text: "from,to\nA,Pier # 4\n", graph: "A-Pier # 4:1"},
		{text: "Roads near A and B in May\nA B 4\nB C 2.5\n", graph: abc, says: `skipped as a title: line 1, "Roads near A and B in May"`},
		{text: "A B\nB C 2.5\nA C 1\n", options: ac, says: `:1: "A B" is not like the rows below`},
		{text: "A B 4\nB,C,2.5\nA,C,1\nC,D,1", options: ac, says: ":1:"},
		{text: "A,B\nhead,tail\nB,C\n", options: terminals("B", "C"), says: `:1: "A,B" is not like`},
		{text: "A,B,\nB,C,2.5\nA,C,1\n", options: ac, says: ":1:"},
		{text: "from,to\n1.1,1.10\n007,7\n", graph: "1.1-1.10:1 007-7:1"},
		{text: "from,to\n2.0,depot\n2,3\n", graph: "2.0-depot:1 2-3:1", says: "2.0 and 2 are two vertices"},
		{text: "from,to\n1.0,2.0\n", options: terminals("1", "2"), graph: "1.0-2.0:1 | 1.0 2.0"},
		{text: "from,to\n1.23457E+11,5\n", graph: "1.23457E+11-5:1", says: "rounded"},
	})
}

func TestATableThatLooksLikeCounts(t *testing.T) {
	const text, asVES, asTable = "4 2 3\n0 1 5\n1 2 6\n0 1 2\n", "0-1:5 1-2:6 | 0 2", "4-2:3 0-1:2 1-2:6 | 0 2"
	both := []string{"0", "2"}
	checkReadings(t, "f.txt", []reading{
		{text: text, graph: "0-1:5 1-2:6 | 0 1 2", says: `format = "edgelist"`},
		{text: text, options: Options{Terminals: both}, graph: asVES, says: "read as V E S"},
		{text: text, options: Options{Terminals: both, Format: "V E S"}, graph: asVES, says: silent},
		{text: text, options: Options{Terminals: both, Format: "edgelist"}, graph: asTable},
		{text: text, options: Options{Terminals: both, Weight: "3"}, graph: asTable},
		{text: "4 2 2\n0 1 5\n1 2 6\n0 2\n", graph: asVES, says: silent},
		{text: "1 2 4\n2 3 2.5\n", graph: oneTwo},
	})
	checkReadings(t, "f.tsv", []reading{{text: text, options: Options{Terminals: both}, says: `format = "ves", and if each line is an edge, give format = "edgelist"`}})
}

func TestTerminals(t *testing.T) {
	const named, numbers = "from,to\nAsh,\"Elm, East\"\nAsh Grove,Oak\n", "from,to\n0,1\n1,2\n2,10\n"
	const namedEdges, numberEdges = "Ash-Elm, East:1 Ash Grove-Oak:1 | ", "0-1:1 1-2:1 2-10:1 | "
	file := func(content string) Options {
		path := filepath.Join(t.TempDir(), "depots.txt")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return Options{TerminalsFile: path}
	}
	checkReadings(t, "f.csv", []reading{
		{text: numbers, options: terminals("10"), graph: numberEdges + "10", says: "pick_terminals(10)"},
		{text: numbers, options: terminals("20"), says: "pick_terminals(20)"},
		{text: named, options: terminals("Oka", "Ash", "Yew"), says: `"Oka" (did you mean "Oak"?) and "Yew" are not vertices`},
		{text: "2 1\n1 2 7\n1\n1\n", options: terminals("1", "3", "4"), says: `"3" and "4" are not vertices: there are 2`},

		{text: named, options: file("\ufeff# mine\r\nElm, East\r\n\r\nAsh Grove\r\n"), graph: namedEdges + "Elm, East Ash Grove"},
		{text: named, options: file("\"Elm, East\"\noak\n"), graph: namedEdges + "Elm, East Oak"},
		{text: named, options: file("Site;Load\nAsh Grove;1,5\nOak;2\n"), graph: namedEdges + "Ash Grove Oak", says: `under "Site"`},
		{text: named, options: file("Oak,5\nAsh,6\n"), graph: namedEdges + "Oak Ash", says: "first column"},
		{text: named, options: file("depot\nOak\nAsh\n"), graph: namedEdges + "Oak Ash"},
		{text: numbers, options: file(",node\n0,2\n1,10\n"), graph: numberEdges + "2 10"},
		{text: numbers, options: file("\"\",\"x\"\n\"1\",2\n\"2\",10\n"), graph: numberEdges + "2 10"},
		{text: numbers, options: file("0 2 10\n"), graph: numberEdges + "0 2 10"},
		{text: numbers, options: file("0.0\n1.000000000000000000e+01\n"), graph: numberEdges + "0 10"},
		{text: named, options: file("Oka\nAsh\nYew\n"), says: `depots.txt, "Oka" (did you mean "Oak"?) and "Yew"`},
		{text: named, options: file("Ash Grov\nOak\n"), says: `did you mean "Ash Grove"?`},
	})
}

func TestNetworkxEdgeLists(t *testing.T) {
	checkReadings(t, "f.edgelist", []reading{
		{text: "A B {'weight': 4, 'via': 'a, b: {c}'}\nB C {'at': [1, 2], 'weight': np.float64(2.5)} # old\n", graph: abc, says: silent},
		{text: "A B {}\nB C {}\n", options: Options{Format: "edgelist"}, graph: abcUnits},
		{text: "New Ash\t#1\t{'km': 4}\n#1\tC\t{'km': 2}\n", graph: "New Ash-#1:4 #1-C:2"},
		{text: "(0, 0) (0, 1) {}\n", graph: "(0, 0)-(0, 1):1"},
		{text: "New Ash B {}\n", says: `:1: cannot tell the two ends in "New Ash B"`},
		{text: "A B {'weight': 4}\nB C {}\n", says: `:2: the weight is missing (weight: weight; edge: "B" to "C")`},
		{text: "A B {'weight': 4}\nB C {'weight': 2", says: ":2: the dictionary has no closing }"},
	})
}

func TestWhatFollowsPresolveIsOfTheOriginalGraph(t *testing.T) {
	checkReadings(t, "f.stp", []reading{{
		text: "SECTION Graph\nNodes 2\nE 1 2 3\nEND\nSECTION Terminals\nT 1\nT 2\nOptimal 3\nEND\n" +
			"SECTION Presolve\nFixed 12.5\nLower 3\nOrgNodes 9\nOrgEdges 12\nEA 1 7 3 1\nEC 8 9 5\nEND\n" +
			"SECTION Coordinates\nDD 9 1 1\nEND\nSECTION Terminals\nT 9\nEND\n",
		graph: "1-2:3 | 1 2", says: "weight 12.5",
	}})
}
