# Importing this file replaces all of a server's rules.
format: rankgate
version: 2
server: Gophers <700000000000000001>

# Ranks run from 0 to 10. Everyone has rank 0.
ranks:
  - {rank: 0, name: Member, description: Everyone in the server}
  - {rank: 2, name: Helper}
  - {rank: 3, name: Moderator}
  - {rank: 5, name: Admin}
  - {rank: 10, name: "Älteste ☕", description: "It's \"theirs\""}

# Which role or member has which rank.
assignments:
  - {role: helpers <710000000000000001>, rank: 2}
  - {role: mods <710000000000000002>, rank: 3}
  - {role: admins <710000000000000003>, rank: 5}
  - {member: ann <794354201395200006>, rank: 2}
  - {member: ann <794354201395200006>, rank: 3, expires: "2126-11-26T06:02:57Z"}

# The rank that a command or module needs, everywhere or in one channel or category.
requirements:
  - {command: channel, rank: 3}
  - {command: channel.purge, channel: chat <730000000000000001>, rank: 2}
  - {command: channel.slowmode, category: lobby <720000000000000001>, rank: 2}
  - {command: config, rank: 5}
  - {command: moderation, rank: 3}

# Roles and members who are allowed or denied a command whatever their rank.
overrides:
  - {role: "@everyone", effect: deny, command: general.help, channel: events <730000000000000004>, below: 5}
  - {role: helpers <710000000000000001>, effect: deny, command: "*", channel: log <730000000000000003>}
  - {member: bob <794354201395200007>, effect: allow, command: moderation.cases.view, expires: "2126-11-26T06:02:57Z", reason: Archivist}

# The ranks needed to read and to write in a channel.
channels:
  - {channel: staff <730000000000000002>, read: 3, write: 5}
  - {channel: vault <730000000000000005>, read: 0, write: 5}

# Roles and members who are exempt from a channel's ranks.
participants:
  - {channel: staff <730000000000000002>, role: helpers <710000000000000001>}
  - {channel: staff <730000000000000002>, member: bob <794354201395200007>}

# Members who are appointed in a channel, as owner, helper or participant.
staff:
  - {channel: chat <730000000000000001>, member: ann <794354201395200006>, as: owner}
  - {channel: chat <730000000000000001>, member: ann <794354201395200006>, as: helper, expires: "2126-11-26T06:03:00Z"}

# Channels in restricted or secret mode.
modes:
  - {channel: staff <730000000000000002>, mode: secret}

log_channel: log <730000000000000003>
appeal: Write to the mods

# Keep this line last. It shows that the file is whole.
end: true
