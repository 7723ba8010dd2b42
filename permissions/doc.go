// Package permissions decides who may run which command in a server, and who
// may change that. It knows nothing of Discord's API.
//
// A [Policy] is one server's rules, compiled and immutable. [Policy.Decide] is
// a pure function from a [Request] to a [Decision], which names the step and
// the rule that made it.
//
// A [Store] keeps policies in a database and caches them. Every change is an
// [Edit], which the store checks against the editor's authority and records in
// the audit log, in the transaction that makes it.
package permissions
