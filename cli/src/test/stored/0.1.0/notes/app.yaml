namespace: test.notes
tables:
  notes: test.notes.note
  stars: test.notes.star
  secrets: {collection: test.notes.secret, stubs: true}
views:
  note:
    of: notes
    fields: {starCount: {count: star, where: {note: $this}}}
  star:
    of: stars
    unique: [_author, note]
    fields: {note: {link: subject, to: note}}
  secret: {of: secrets}
queries:
  getNotes: {list: note}
  searchNotes: {list: note, where: {text: {match: $q}}}
  getStars: {list: star, with: [note]}
  getSecrets: {list: secret}
