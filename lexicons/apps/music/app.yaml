# yaml-language-server: $schema=../../src/main/resources/dev/weir/lexicons/app.schema.json
# Tracks, likes, comments and playlists, in the record types of plyr.fm.
namespace: dev.weir.music
profile: bsky_profiles

# A record's own address for its audio or cover is given out only if it is at one of these.
mediaOrigins: [https://audio.plyr.fm, https://images.plyr.fm]

# Records with these labels are listed only for a request with includeSensitive=true.
sensitive: [sexual, porn]

# With --environment staging or dev, the app indexes plyr.fm's test records in place of its real ones.
environments:
  production: {}
  staging: {fm.plyr: fm.plyr.stg}
  dev: {fm.plyr: fm.plyr.dev}
  # Asks for plyr.fm's published permission set in place of single scopes. The viewer's PDS must be able to resolve it.
  permission_set: {include: fm.plyr.authFullApp}

tables:
  tracks: fm.plyr.track
  likes: fm.plyr.like
  comments: fm.plyr.comment
  lists: fm.plyr.list
  artists: fm.plyr.actor.profile
  # Gives authors their names. As a companion, it does not make Weir track all of Bluesky.
  bsky_profiles: {collection: app.bsky.actor.profile, companion: true}

# What a signed-in viewer may do. Sign-in asks for just this, and to upload the audio that a track can hold.
writes:
  tracks: all
  likes: [create, delete]
  comments: all
  lists: all
  artists: all

# How records look at /at. What a mapping leaves out is found by the lexicon's types and by common names.
pages:
  records:
    tracks: {layout: track, subtitle: artist, audio: [audioBlob, audioUrl], image: imageUrl, details: album}
    lists: {layout: list, title: name, items: "items[].subject", details: listType}
    comments: {layout: card, body: text, subject: subject}
    likes: {layout: card, subject: subject}
    artists: {layout: profile, body: bio}

views:
  track:
    of: tracks
    fields:
      audio: {media: [audioBlob, audioUrl], where: {supportGate: {exists: false}}}
      cover: {media: imageUrl}
      featured: {link: "features[].did", to: artist}
      likeCount: {count: like, where: {track: $this}}
      commentCount: {count: comment, where: {track: $this}}
      viewerLike: {has: like, where: {track: $this, _author: $viewer}}

  like:
    of: likes
    unique: [_author, track] # liking a track twice counts once
    fields:
      track: {link: subject, to: track}

  comment:
    of: comments
    fields:
      track: {link: subject, to: track}

  playlist:
    of: lists
    where: {listType: playlist}
    fields:
      tracks: {link: "items[].subject", to: track}
      trackCount: {count: tracks}

  album:
    of: lists
    where: {listType: album}
    fields:
      tracks: {link: "items[].subject", to: track, sameAuthor: true}
      trackCount: {count: tracks}

  bio:
    of: artists
    fields:
      avatar: {media: avatar}

  artist:
    of: account
    fields:
      bio: {one: bio, where: {_author: $this}}
      trackCount: {count: track, where: {_author: $this}}
      seconds: {sum: track, of: duration, where: {_author: $this}}
      mostLiked: {one: track, where: {_author: $this}, order: -likeCount}

queries:
  getLatestTracks: {list: track}
  getTrack: {one: track, where: {_uri: $uri}, with: [featured]}
  getArtistTracks: {list: track, where: {_author: $actor}}
  getLikes: {list: like, where: {track: $uri}}
  getActorLikes: {list: like, where: {_author: $actor}, with: [track]}
  getComments: {list: comment, where: {track: $uri}, order: timestampMs}
  getPlaylist: {one: playlist, where: {_uri: $uri}, with: [tracks]}
  getPlaylists: {list: playlist, where: {_author: $actor}}
  getAlbum: {one: album, where: {_uri: $uri}, with: [tracks]}
  getArtistAlbums: {list: album, where: {_author: $actor, trackCount: {gt: 0}}, order: name}
  getArtist: {one: artist, where: {_author: $actor}, with: [bio, mostLiked]}
  getMostLiked: {list: track, order: -likeCount}
  getTopTracks: {group: like, by: track, where: {_time: {within: $period}}}
  searchTracks: {list: track, where: {title: {match: $q}}}
  search:
    list:
      - {list: track, where: {title: {match: $q}}}
      - {list: artist, where: {_name: {match: $q}}}
      - {list: playlist, where: {name: {match: $q}}}
  getActivity: {list: [{list: like, with: [track]}, {list: comment, with: [track]}, track, album, playlist]}
  getHistogram: {group: [like, comment, track], by: _day, where: {_time: {within: $period}}}
  countTracks: {count: track}
