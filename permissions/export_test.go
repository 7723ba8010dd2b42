package permissions

import "context"

// PreviewOn is Preview on a given policy, for tests that try thousands of edits.
func (s *Store) PreviewOn(ctx context.Context, e Edit, policy *Policy) (Outcome, error) {
	return s.work(ctx, e, policy)
}
