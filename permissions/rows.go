package permissions

import (
	"fmt"
	"slices"
	"unique"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/models"
)

const (
	subjectRole   = "role"
	subjectMember = "member"

	modeRestricted = "restricted"
	modeSecret     = "secret"
)

// load reads a policy in one statement. A server that was never edited has no
// rows, since rank 0 is stored with the first edit and never leaves.
func load(db *gorm.DB, guild ID) (*Policy, error) {
	rules, version, err := readRules(db, guild)
	if err != nil {
		return nil, fmt.Errorf("load the policy of server %s: %w", guild, err)
	}
	if len(rules) == 0 {
		return NewPolicy(guild, DefaultRanks()...)
	}
	return compile(guild, version, inOrder(rules)), nil
}

const rulesQuery = `SELECT version, slot, kind, subject_kind, subject_id, pattern, scope_id,
		rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at
	FROM rules JOIN guilds ON guilds.id = guild_id WHERE guild_id = ?`

// readRules scans by hand, since scanning by reflection slows a cold check by half.
func readRules(db *gorm.DB, guild ID) (rules []stamped, version int64, err error) {
	rows, err := db.Raw(rulesQuery, guild).Rows()
	if err != nil {
		return nil, 0, err
	}
	defer rows.Close()

	var r models.Rule
	columns := []any{
		&version, &r.Slot, &r.Kind, &r.SubjectKind, (*int64)(&r.SubjectID), &r.Pattern, (*int64)(&r.ScopeID),
		&r.Rank, &r.ReadRank, &r.Effect, &r.Name, &r.Note, &r.CaseNumber, (*int64)(&r.ExpiresAt), (*int64)(&r.SetBy), (*int64)(&r.SetAt),
	}
	for rows.Next() {
		if err := rows.Scan(columns...); err != nil {
			return nil, 0, err
		}
		r.Pattern, r.Effect = shared(r.Pattern), shared(r.Effect)
		rule, err := ruleOf(&r)
		if err != nil {
			return nil, 0, fmt.Errorf("rule %s: %w", r.Slot, err)
		}
		if r.SubjectID == 0 && r.ScopeID == 0 {
			rule = shared(rule)
		}
		rules = append(rules, stamped{rule, Stamp{r.SetBy, r.SetAt.Time()}})
	}
	return rules, version, rows.Err()
}

// shared returns the copy of a value that recently loaded policies hold, if there
// is one. Most servers have the same ranks, and require the same of the same commands.
func shared[T comparable](value T) T { return unique.Make(value).Value() }

// saveRules deletes before it inserts, so that two ranks can swap names.
func saveRules(tx *gorm.DB, o Outcome) error {
	var (
		stale []string
		fresh []Rule
	)
	for _, change := range o.Changes {
		if change.Before != nil {
			stale = append(stale, change.Before.Key().slot())
		}
		if change.After != nil {
			fresh = append(fresh, change.After)
		}
	}
	if o.Before.version == 0 {
		fresh = o.After.rules // the default ranks are not stored yet
	}
	for slots := range slices.Chunk(stale, tx.CreateBatchSize) {
		if err := tx.Where("guild_id = ? AND slot IN ?", o.After.guild, slots).Delete(&models.Rule{}).Error; err != nil {
			return err
		}
	}
	if len(fresh) == 0 {
		return nil
	}
	rows := make([]*models.Rule, len(fresh))
	for i, rule := range fresh {
		row, stamp := rowOf(rule), o.After.Stamp(rule.Key())
		row.GuildID, row.Slot, row.SetBy, row.SetAt = o.After.guild, rule.Key().slot(), stamp.By, models.At(stamp.At)
		rows[i] = row
	}
	return tx.Create(rows).Error
}

// normalize returns a valid rule as it will read after being stored, so that
// the two compare equal.
func normalize(rule Rule) Rule {
	stored, _ := decode(rowOf(rule))
	return stored
}

func rowOf(rule Rule) *models.Rule {
	if rule == nil {
		return nil
	}
	key := rule.Key()
	row := &models.Rule{
		Kind: string(key.kind), SubjectID: key.Subject.ID, Pattern: string(key.Pattern), ScopeID: key.Scope,
		ExpiresAt: models.At(rule.Expiry()),
	}
	if key.Subject.Role {
		row.SubjectKind = subjectRole
	} else if key.Subject.ID != 0 {
		row.SubjectKind = subjectMember
	}
	switch r := rule.(type) {
	case RankName:
		row.Rank, row.Name, row.Note = int(r.Rank), r.Name, r.Description
	case Assignment:
		row.Rank = int(r.Rank)
	case Requirement:
		row.Rank = int(r.Rank)
	case Override:
		row.Effect, row.Note, row.Rank = string(r.Effect), r.Reason, int(r.Below)
	case Suspension:
		row.CaseNumber, row.Rank = r.Case, int(r.IssuerRank)
	case ChannelRule:
		row.ReadRank, row.Rank = int(r.Read), int(r.Write)
	case Appointment:
		row.Effect = r.As.String()
	case ChannelMode:
		row.Effect = modeRestricted
		if r.Secret {
			row.Effect = modeSecret
		}
	case LogChannel:
		row.ScopeID = r.Channel
	case Appeal:
		row.Note = r.Text
	}
	return row
}

// ruleOf fails on a row it cannot read whole, as skipping a rule could open a command.
func ruleOf(row *models.Rule) (Rule, error) {
	if row == nil {
		return nil, nil
	}
	rule, known := decode(row)
	if !known {
		return nil, fmt.Errorf("unknown kind of rule %q", row.Kind)
	}
	if err := rule.validate(); err != nil {
		return nil, fmt.Errorf("malformed %s: %s", row.Kind, err.Error()) // not wrapped: it is no editor's mistake
	}
	return rule, nil
}

func decode(row *models.Rule) (Rule, bool) {
	subject := Subject{ID: row.SubjectID, Role: row.SubjectKind == subjectRole}
	pattern, scope, rank, expires := Pattern(row.Pattern), row.ScopeID, Rank(row.Rank), row.ExpiresAt.Time()
	switch kind(row.Kind) {
	case kindRank:
		return RankName{rank, row.Name, row.Note}, true
	case kindAssignment:
		return Assignment{subject, rank, expires}, true
	case kindRequirement:
		return Requirement{pattern, scope, rank}, true
	case kindOverride:
		return Override{subject, pattern, scope, Effect(row.Effect), expires, row.Note, rank}, true
	case kindSuspension:
		return Suspension{subject.ID, scope, expires, row.CaseNumber, rank}, true
	case kindChannel:
		return ChannelRule{scope, Rank(row.ReadRank), rank}, true
	case kindParticipant:
		return Participant{scope, subject}, true
	case kindAppointment:
		level := StaffLevel(slices.Index(staffLevelNames, row.Effect)) // validate refuses what is not found
		return Appointment{scope, subject.ID, level, expires}, true
	case kindMode:
		return ChannelMode{scope, row.Effect != modeRestricted}, true
	case kindLogChannel:
		return LogChannel{scope}, true
	case kindAppeal:
		return Appeal{row.Note}, true
	case kindSubscription:
		return Subscription{expires}, true
	}
	return nil, false
}
