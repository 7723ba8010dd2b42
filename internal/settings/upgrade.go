package settings

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
)

// added reports whether only config.yml or .env gives a setting.
func (l *loader) added(key string) bool { return l.from[key].given() && !l.usual[key].given() }

// keepDatabase stays with the default database, if that is in use.
func (l *loader) keepDatabase(ctx context.Context) {
	if !l.added(keyDatabase) || sameFile(DefaultDatabase, l.from[keyDatabase].text) || !l.history.Filled(ctx, DefaultDatabase) {
		return
	}
	l.warn("%s is ignored, because %s holds data and stays in use. To switch, set it in the environment or in %s, "+
		"or move %[2]s out of this folder; `rankgate export` and `rankgate import` carry a server's rules over",
		l.from.describe(keyDatabase), DefaultDatabase, defaultPath)
	delete(l.from, keyDatabase)
}

// keepPowers leaves out whoever would gain power over a bot that the first release ran.
func (l *loader) keepPowers(ctx context.Context) error {
	keys := []string{keyOwners, keySysadmins}
	if l.usual.hasToken() {
		keys = append(keys, keyAPIURL) // that host would get the token
	}
	keys = slices.DeleteFunc(keys, func(key string) bool { return !l.added(key) })
	if len(keys) == 0 {
		return nil
	}
	without := maps.Clone(l.from)
	maps.DeleteFunc(without, func(key string, _ value) bool { return slices.Contains(keys, key) })
	given, err := without.parse()
	if err != nil {
		return err
	}
	database, _ := given[keyDatabase].(string)
	upgraded, err := l.history.FromFirstRelease(ctx, cmp.Or(database, DefaultDatabase))
	if err != nil {
		return fmt.Errorf("%s: %w", keyDatabase, err)
	}
	if upgraded {
		for _, key := range keys {
			l.warn("%s is ignored, because the database comes from a release that did not read that file, "+
				"and an upgrade gives nobody power. To use it, set it in the environment or in %s", l.from.describe(key), defaultPath)
		}
		l.from = without
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
