package analysis

import "github.com/rankgate/rankgate/models"

// CaseHistory is a case, with what cut its sanction short if anything did.
type CaseHistory struct {
	models.Case
	EndedBy      *models.Case // the later case that lifted or replaced it
	EndedOutside bool         // someone did so without the bot
}
