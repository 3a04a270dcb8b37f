# All that the bundled apps lack: records within the API's namespace, names that clash, relaxed and flawed lexicons,
# an omission deep in a record, and parameters and group keys of every type.
namespace: com.example.shelf
tables:
  books: com.example.shelf.book
  loose: {collection: com.example.shelf.loose, relax: [required]}
  long: {collection: com.example.shelf.long, relax: [maxLength]}
  flawed: com.example.shelf.flawed
  hidden: com.example.shelf.hidden
  reviews: org.example.review
views:
  book: {of: books}
  slimBook: {of: books, omit: [cover, "parts[].text"]}
  loose: {of: loose}
  long: {of: long}
  flawed: {of: flawed}
  hidden: {of: hidden}
  review: {of: reviews}
  author:
    of: account
    fields:
      bookCount: {count: book, where: {_author: $this}}
      anyBook: {has: book, where: {_author: $this}}
      myBooks: {count: book, where: {_author: $viewer}}
queries:
  hidden: {list: hidden}
  getAuthor: {one: author, where: {_author: $actor}}
  getOlder: {list: slimBook, where: {_time: {lt: $before}, pages: {lt: $pages}, signed: $signed}}
  getOfDay: {list: book, where: {_day: {lt: $day}}}
  byPages: {group: book, by: pages}
  bySigned: {group: book, by: signed}
  byTitle: {group: book, by: title}
  byAuthor: {group: book, by: _author}
  sumPages: {sum: book, of: pages}
