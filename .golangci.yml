version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      rules:
        # Each rule lists all of this module that a layer may import. See docs/architecture.md.
        basics:
          list-mode: lax
          files:
            - "${base-path}/internal/text/**"
            - "${base-path}/internal/snowflake/**"
            - "${base-path}/internal/settings/**"
            - "${base-path}/internal/caseinfo/**"
            - "${base-path}/config/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/settings
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
        # The database, Discord and timers.
        outside-world:
          list-mode: lax
          files:
            - "${base-path}/models/**"
            - "${base-path}/internal/storage/**"
            - "${base-path}/internal/jobs/**"
            - "${base-path}/internal/discord/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/caseinfo
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
            - github.com/rankgate/rankgate/config
            - github.com/rankgate/rankgate/models
            - github.com/rankgate/rankgate/internal/storage
            - github.com/rankgate/rankgate/internal/jobs
            - github.com/rankgate/rankgate/internal/discord/
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
        # The decision and the store.
        permissions:
          list-mode: lax
          files:
            - "${base-path}/permissions/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
            - github.com/rankgate/rankgate/models
            - github.com/rankgate/rankgate/internal/storage
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
            - { pkg: github.com/bwmarrin/discordgo, desc: the domain knows nothing of discordgo }
        # Pure functions of a policy and a server.
        analysis:
          list-mode: lax
          files:
            - "${base-path}/internal/analysis/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/caseinfo
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
            - github.com/rankgate/rankgate/models
            - github.com/rankgate/rankgate/internal/storage
            - github.com/rankgate/rankgate/internal/discord/guilds
            - github.com/rankgate/rankgate/permissions
            - github.com/rankgate/rankgate/internal/analysis
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
            - { pkg: github.com/bwmarrin/discordgo, desc: the domain knows nothing of discordgo }
        # Data into words.
        wording:
          list-mode: lax
          files:
            - "${base-path}/internal/wording/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/caseinfo
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
            - github.com/rankgate/rankgate/models
            - github.com/rankgate/rankgate/internal/discord/guilds
            - github.com/rankgate/rankgate/internal/discord/rest
            - github.com/rankgate/rankgate/permissions
            - github.com/rankgate/rankgate/internal/analysis
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
        # Health and metrics.
        monitoring:
          list-mode: lax
          files:
            - "${base-path}/internal/monitoring/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
            - github.com/rankgate/rankgate/internal/storage
            - github.com/rankgate/rankgate/internal/discord/
            - github.com/rankgate/rankgate/permissions
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
        # They know no front end.
        use-cases:
          list-mode: lax
          files:
            - "${base-path}/internal/app/**"
            - "!$test"
          allow:
            - github.com/rankgate/rankgate/internal/caseinfo
            - github.com/rankgate/rankgate/internal/snowflake
            - github.com/rankgate/rankgate/internal/text/
            - github.com/rankgate/rankgate/config
            - github.com/rankgate/rankgate/models
            - github.com/rankgate/rankgate/internal/storage
            - github.com/rankgate/rankgate/internal/jobs
            - github.com/rankgate/rankgate/internal/discord/
            - github.com/rankgate/rankgate/permissions
            - github.com/rankgate/rankgate/internal/analysis
            - github.com/rankgate/rankgate/internal/wording
            - github.com/rankgate/rankgate/internal/monitoring
            - github.com/rankgate/rankgate/internal/app
          deny:
            - { pkg: github.com/rankgate/rankgate/, desc: imports run downwards }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
        # It builds all that lies below it.
        wiring:
          list-mode: lax
          files:
            - "${base-path}/internal/wiring/**"
            - "!$test"
          deny:
            - { pkg: github.com/rankgate/rankgate/bot, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/commands, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/cli, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/demo, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/web, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/testkit, desc: imports run downwards }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
        # The router.
        routing:
          list-mode: lax
          files:
            - "${base-path}/bot/*.go"
            - "!$test"
          deny:
            - { pkg: github.com/rankgate/rankgate/commands, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/cli, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/demo, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/web, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/testkit, desc: imports run downwards }
            - { pkg: github.com/rankgate/rankgate/internal/storage, desc: call a use case }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
        # They read input, call a use case and show its result.
        front-ends:
          list-mode: lax
          files:
            - "${base-path}/commands/**"
            - "${base-path}/internal/cli/**"
            - "${base-path}/internal/demo/**"
            - "${base-path}/internal/web/**"
            - "!$test"
          deny:
            - { pkg: github.com/rankgate/rankgate/internal/storage, desc: call a use case }
            - { pkg: github.com/rankgate/rankgate/internal/jobs, desc: call a use case }
            - { pkg: github.com/rankgate/rankgate/internal/discord/rest, desc: call a use case }
            - { pkg: gorm.io/, desc: queries belong in internal/storage }
            - { pkg: database/sql, desc: queries belong in internal/storage }
        # Only commands/commands.go sees all the parts.
        modules:
          list-mode: lax
          files:
            - "${base-path}/commands/internal/**"
            - "${base-path}/internal/web/**"
            - "!$test"
          deny:
            - { pkg: github.com/rankgate/rankgate/internal/wiring, desc: name the parts that the module needs }
            - { pkg: github.com/rankgate/rankgate/internal/testkit, desc: it is for tests and the demo }
    errcheck:
      exclude-functions:
        - (*github.com/jackc/pgx/v5.Conn).Close
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      - { linters: [unparam], path: internal/web/api/, text: '\)\.edit - ' } # an interface sets the signature

formatters:
  enable:
    - gofmt
    - goimports

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
