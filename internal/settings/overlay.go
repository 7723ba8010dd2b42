package settings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/viper"

	"github.com/rankgate/rankgate/internal/text/placeholder"
)

// overlay lays a source over the defaults. A key names its field, but for case and
// underscores: discord.api_url is Discord.APIURL.
func overlay[C any](defaults C, from source) (none C, err error) {
	given, err := from.parse()
	if err != nil {
		return none, err
	}
	fields := viper.New()
	for key, parsed := range given {
		if key == keyTokenFile {
			key = keyToken // its parser has read the file
		}
		fields.Set(strings.ReplaceAll(key, "_", ""), parsed)
	}
	if err := fields.UnmarshalExact(&defaults); err != nil {
		return none, err
	}
	return defaults, nil
}

// parse returns what its parser makes of each setting that is given.
func (from source) parse() (map[string]any, error) {
	if from[keyToken].given() && from[keyTokenFile].given() {
		return nil, fmt.Errorf("%s and %s are both set; remove one", from.describe(keyToken), from.describe(keyTokenFile))
	}
	given := map[string]any{}
	for _, s := range allSettings() {
		if !from[s.key].given() {
			continue
		}
		parsed, err := s.read(from[s.key])
		if err != nil {
			return nil, from.refusal(s.key, err)
		}
		given[s.key] = parsed
	}
	count, _ := given[keyShardCount].(int)
	ids, _ := given[keyShardIDs].([]int)
	if err := checkShards(count, ids); err != nil {
		return nil, from.refusal(keyShardIDs, err)
	}
	return given, nil
}

func (s setting) read(v value) (any, error) {
	switch {
	case v.text == "":
		return nil, v.err
	case placeholder.In(v.text):
		return nil, placeholder.ErrFound
	}
	return s.parse(v.text)
}

func checkShards(count int, ids []int) error {
	switch {
	case len(ids) == 0:
		return nil
	case count == 0:
		return errors.New("set shards.count too, since all processes must agree on it")
	case slices.Max(ids) >= count:
		return fmt.Errorf("shards.count is %d, so use numbers from 0 to %d", count, count-1)
	}
	return nil
}
