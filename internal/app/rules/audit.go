package rules

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// Audit returns some entries of the audit log, newest first, and how many there are.
// user, unless zero, keeps it to the changes by or about them.
func (i *Inspector) Audit(ctx context.Context, actor app.Actor, user permissions.ID, offset, limit int) ([]permissions.Entry, int, error) {
	if err := i.gate.Require(actor, analysis.ConfigAudit); err != nil {
		return nil, 0, err
	}
	ctx, done, err := i.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, 0, err
	}
	defer done()
	return i.policies.Audit(ctx, permissions.AuditQuery{Guild: actor.Server.ID, Involving: user, Offset: offset, Limit: limit})
}

// AuditEntry returns one entry of the audit log.
func (i *Inspector) AuditEntry(ctx context.Context, actor app.Actor, number int64) (permissions.Entry, error) {
	if err := i.gate.Require(actor, analysis.ConfigAudit); err != nil {
		return permissions.Entry{}, err
	}
	return auditEntry(ctx, i.policies, i.heavy, actor, number)
}
