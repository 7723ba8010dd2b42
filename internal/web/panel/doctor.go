package panel

import (
	"github.com/rankgate/rankgate/internal/analysis"
)

type doctorView struct {
	Problems, Notes int
	Findings        []findingRow
	Pager           pager
}

func (doctorView) template() string { return "doctor" }

type findingRow struct {
	Harmless      bool
	Problem, Cure *prose
}

func (r *request) doctor() (page, error) {
	findings, err := r.inspector.Doctor(r, r.Actor)
	problems, notes := analysis.SplitFindings(findings)
	shown, pager := pageOf(r, append(problems, notes...))
	v := doctorView{Problems: len(problems), Notes: len(notes), Pager: pager}
	for _, finding := range shown {
		words := r.names.Finding(finding)
		v.Findings = append(v.Findings, findingRow{finding.Harmless(), r.say(words.Problem), r.say(words.Cure)})
	}
	return page{Title: "Doctor", view: v}, err
}
