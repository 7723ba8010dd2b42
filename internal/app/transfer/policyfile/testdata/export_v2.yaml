# Importing this file replaces all of a server's rules.
format: rankgate
version: 2
server: Gopher Den <900000000000000001>

# Ranks run from 0 to 10. Everyone has rank 0.
ranks:
  - {rank: 0, name: Member, description: Everyone in the server}
  - {rank: 2, name: Helper}
  - {rank: 3, name: Moderator, description: "Kicks, bans and locks"}

# Which role or member has which rank.
assignments:
  - {role: Mods <900000000000000011>, rank: 3}
  - {role: "Café crew ☕ <900000000000000012>", rank: 2}
  - {member: ann <900000000000000099>, rank: 3, expires: "2031-01-31T18:00:00Z"}

# The rank that a command or module needs, everywhere or in one channel or category.
requirements:
  - {command: channel.purge, category: General <900000000000000020>, rank: 2}
  - {command: moderation, rank: 3}

# Roles and members who are allowed or denied a command whatever their rank.
overrides:
  - {role: "@everyone", effect: deny, command: "*", channel: general <900000000000000021>, below: 2, reason: "No bots: it's #general"}
  - {role: "People who have been here since the very first d… <900000000000000013>", effect: allow, command: moderation.cases.view}
  - {member: ann <900000000000000099>, effect: deny, command: moderation.ban, expires: "2031-01-31T18:00:00Z"}

# The ranks needed to read and to write in a channel.
channels:
  - {channel: staff <900000000000000022>, read: 2, write: 3}

# Roles and members who are exempt from a channel's ranks.
participants:
  - {channel: staff <900000000000000022>, role: "Café crew ☕ <900000000000000012>"}

# Members who are appointed in a channel, as owner, helper or participant.
staff:
  - {channel: staff <900000000000000022>, member: ann <900000000000000099>, as: helper}
  - {channel: staff <900000000000000022>, member: ann <900000000000000099>, as: owner, expires: "2031-01-31T18:00:00Z"}

# Channels in restricted or secret mode.
modes:
  - {channel: general <900000000000000021>, mode: restricted}
  - {channel: staff <900000000000000022>, mode: secret}

log_channel: staff <900000000000000022>

# The names that are cut short above.
full_names:
  - People who have been here since the very first day of the server <900000000000000013>

# Keep this line last. It shows that the file is whole.
end: true
