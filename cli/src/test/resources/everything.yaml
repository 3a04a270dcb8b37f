# What the app format has beyond the bundled apps, on the music app's lexicons.
namespace: test.everything
profile: profiles
mediaOrigins: https://a.example
sensitive: [sexual, porn]
tables:
  tracks: {collection: fm.plyr.track, public: {album: {not: jazz}}}
  likes: fm.plyr.like
  comments: {collection: fm.plyr.comment, keep: {timestampMs: {lt: 3}}}
  lists: fm.plyr.list
  profiles: {collection: app.bsky.actor.profile, companion: true}
views:
  track:
    of: tracks
    url: "{imageUrl}"
    fields:
      picture: {media: [audioBlob, imageUrl], where: {duration: {exists: true}}}
      guests: {link: "features[].did", to: person}
      likes: {count: like, where: {track: $this}}
      recentLikes: {count: like, where: {track: $this, _time: {within: week}}}
      reactions: {count: [like, comment], where: {track: $this}}
      inLists: {count: list, where: {tracks: $this}}
      sameAlbum: {count: track, where: {album: {ieq: $this.album}}}
      sameImage: {count: track, where: {imageUrl: $this._url}}
      twin: {one: track, where: {_url: $this.imageUrl, _uri: {not: $this}}}
      myComments: {count: comment, where: {track: $this, _author: $viewer}}
      viewerLike: {has: like, where: {track: $this, _author: $viewer}}
      firstComment: {one: comment, where: {track: $this}, order: [timestampMs, -_time]}
  brief: {of: tracks, omit: [title, "features[].did"], where: {"features[].did": {not: "did:plc:bo"}, duration: {exists: true}}}
  current: {of: tracks, unique: [_author, album]}
  like:
    of: likes
    unique: [_author, track]
    fields:
      track: {link: subject, to: track}
      others: {count: track, where: {_author: $this.track._author}}
  comment:
    of: comments
    fields: {track: {link: subject, to: track}, owner: {link: _author, to: person}}
  list:
    of: lists
    fields:
      tracks: {link: "items[].subject", to: track}
      preview: {link: "items[].subject", to: track, limit: 2}
      previewCount: {count: preview}
      comments: {count: comment, where: {track: $this.tracks}}
  person:
    of: account
    fields:
      tracks: {count: track, where: {_author: $this}}
      seconds: {sum: track, of: duration, where: {_author: $this}}
      likesReceived: {count: like, where: {track._author: $this}}
      hasList: {has: list, where: {_author: $this}}
queries:
  longest: {list: track, order: [-duration, title], with: [firstComment, twin, guests]}
  longerThan: {list: track, where: {duration: {gt: $least}}, order: [duration, -title]}
  since: {list: track, where: {createdAt: {gt: $from}}, order: -createdAt}
  written: {list: track, where: {createdAt: {within: $period}}}
  onDay: {list: track, where: {_day: $day}}
  inAlbum: {list: track, where: {album: {ieq: $album}}, order: _rkey}
  withoutAlbum: {list: track, where: {album: {exists: false}}}
  leastLiked: {list: track, order: likes}
  mostLikedThenOldest: {list: track, order: [-likes, _time]}
  byAlbumThenLikes: {list: track, order: [album, -reactions]}
  popular: {list: track, where: {likes: {gt: 1}}}
  featuring: {list: track, where: {guests: $actor}, order: title}
  likedByMe: {list: track, where: {viewerLike: {exists: true}}}
  notLikedByMe: {list: track, where: {viewerLike: {exists: false}}}
  mine: {list: track, where: {_author: $viewer}, order: -likes}
  myCurrent: {list: current, where: {_author: $viewer}}
  countMine: {count: track, where: {_author: $viewer}}
  track: {one: track, where: {_uri: $uri}}
  atUrl: {list: track, where: {_url: $url}}
  briefs: {list: brief}
  currents: {list: current}
  likesOfVisible: {list: like, where: {track: {exists: true}}, with: [track.guests]}
  likesOfMissing: {list: like, where: {track: {exists: false}}}
  likesInAlbum: {list: like, where: {track.album: $album}}
  likesOfLong: {list: like, where: {track.duration: {gt: 200}, track.album: {not: art}}}
  likesAimedAt: {list: like, where: {track._author: $actor}}
  countInAlbum: {count: like, where: {track.album: $album}}
  listsWith: {list: list, where: {tracks: $uri}, with: [preview]}
  listsWithArtist: {list: list, where: {tracks._author: $actor, previewCount: {gt: 1}}}
  people: {list: person}
  peopleByName: {list: person, order: _name}
  peopleByTracks: {list: person, order: -tracks}
  peopleBySeconds: {list: person, where: {hasList: {exists: true}}, order: [seconds, -_author]}
  countPeople: {count: person}
  totalSeconds: {sum: track, of: duration}
  secondsSince: {sum: track, of: duration, where: {_time: {gt: $from}}}
  searchOwn: {list: track, where: {_author: $actor, title: {match: $q}}, order: -likes}
  searchBoth: {list: track, where: {match: $q, in: [title, album]}}
  countMatches: {count: track, where: {title: {match: $q}}}
  twice: {list: [track, brief, current], order: [album, -duration]}
  albums: {group: track, by: album}
  durations: {group: track, by: duration}
  authors: {group: [track, list], by: _author, where: {_time: {within: $period}}}
  listed: {group: list, by: tracks, with: [guests]}
  listedBy: {group: list, by: tracks, where: {_author: $actor}}
  topGuests: {group: track, by: guests}
  likedArtists: {group: like, by: track._author}
  countRecent: {count: [like, track], where: {_time: {within: $period}}}
  likesByTitle: {list: like, where: {track.title: {match: $q}}}
  withOwner: {list: comment, where: {owner.tracks: {gt: 0}}, with: [owner]}
  ownOrders: {list: [{list: comment, order: -createdAt}, like]}
  latestDays: {group: like, by: _day, order: -_day}
