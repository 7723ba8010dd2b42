# The rules of export.yaml, as a person might type them.
---
Format: Rankgate
Version: "1"
Ranks:
- Rank: 0
  Name: Member
  Description: Everyone in the server
- {rank: 2, name: Helper, description: }
- rank: 3
  name: Moderator
  description: Kicks, bans and locks
Assignments:
- {role: "@mods", rank: MODERATOR}
- {role: 900000000000000012, rank: helper}
- {member: <@900000000000000099>, rank: 3, expires: 2031-01-31t19:00:00+01:00}
Requirements:
- {command: /Purge, category: general, rank: Helper}
- {command: moderation.*, rank: 3}
Overrides:
- role: "@Everyone"
  effect: DENY
  command: "*"
  channel: "#general"
  below: Helper
  expires: Never
  reason: "No bots: it's #general"
- {role: People who have been here since the very first day of the server, effect: Allow, command: Cases View}
- {member: 900000000000000099, effect: deny, command: ban, expires: 2031-01-31 18:00}
Channels:
- {channel: Staff, read: helper, write: 3}
Participants:
- {channel: "<#900000000000000022>", role: café crew ☕}
Log_Channel: staff
End: True
