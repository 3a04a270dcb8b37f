# yaml-language-server: $schema=../../src/main/resources/dev/weir/lexicons/app.schema.json
# Long-form writing, in the record types of WhiteWind, standard.site and Leaflet.
namespace: dev.weir.blog
profile: bsky_profiles

tables:
  entries:
    collection: com.whtwnd.blog.entry
    # A draft is a public record like any other, so hiding it is up to each index.
    public: {visibility: {not: author}, isDraft: {not: true}}
    markdown: content
  documents: {collection: site.standard.document, time: publishedAt, blocks: content}
  publications: site.standard.publication
  subscriptions: site.standard.graph.subscription
  recommends: site.standard.graph.recommend
  # Leaflet writes standard.site records today. Its comments, and what it wrote before, are of its own types.
  comments: pub.leaflet.comment
  leaflet_documents: {collection: pub.leaflet.document, time: publishedAt, blocks: pages}
  leaflet_publications: pub.leaflet.publication
  leaflet_subscriptions: pub.leaflet.graph.subscription
  leaflet_recommends: pub.leaflet.interactions.recommend
  # Gives authors their names. As a companion, it does not make Weir track all of Bluesky.
  bsky_profiles: {collection: app.bsky.actor.profile, companion: true}

# What a signed-in viewer may do. Sign-in asks for just this, and to upload the files that these records can hold.
writes:
  entries: all
  documents: all
  publications: all
  subscriptions: [create, delete]
  recommends: [create, delete]
  comments: all
  # Older ones can be taken back.
  leaflet_subscriptions: delete
  leaflet_recommends: delete

# How records look at /at. What a mapping leaves out is found by the lexicon's types and by common names.
pages:
  records:
    entries: {layout: post, markdown: content, unlisted: {visibility: url}}
    documents: {layout: post, body: [content, textContent], banner: coverImage, time: publishedAt, parent: site}
    leaflet_documents: {layout: post, body: pages, banner: coverImage, time: publishedAt, parent: publication}
    publications: {layout: profile, title: name, avatar: icon, url: url}
    leaflet_publications: {layout: profile, title: name, avatar: icon}
    comments: {layout: card, body: plaintext, subject: subject, parent: reply.parent}

views:
  entry:
    of: entries
    url: "https://whtwnd.com/{_author}/{_rkey}"

  # An entry with the visibility "url" is for those who have its address.
  listedEntry: {extends: entry, where: {visibility: public}, omit: [content]}

  post:
    of: documents
    url:
      - "{publication.url}{path}"
      - "{publication.url}/{_rkey}"
      - "{site}/{path}" # a loose post, whose site is an https address and so no link
    fields:
      cover: {media: coverImage}
      # Anybody can claim to be part of a publication. Only its owner's posts are.
      publication: {link: site, to: publication, sameAuthor: true}
      recommendCount: {count: [recommend, leafletRecommend], where: {post: $this}}
      commentCount: {count: comment, where: {post: $this}}
      viewerRecommend: {has: [recommend, leafletRecommend], where: {post: $this, _author: $viewer}}
      prev: {one: listedPost, where: {publication: $this.publication, _time: {lt: $this._time}}}
      next: {one: listedPost, where: {publication: $this.publication, _time: {gt: $this._time}}, order: _time}

  listedPost: {extends: post, omit: [content, textContent]}

  leafletPost:
    of: leaflet_documents
    url:
      - "https://{publication.base_path}/{_rkey}"
      - "https://leaflet.pub/p/{_author}/{_rkey}"
    fields:
      cover: {media: coverImage}
      publication: {link: publication, to: leafletPublication, sameAuthor: true}
      recommendCount: {count: [recommend, leafletRecommend], where: {post: $this}}
      commentCount: {count: comment, where: {post: $this}}
      viewerRecommend: {has: [recommend, leafletRecommend], where: {post: $this, _author: $viewer}}
      prev: {one: listedLeafletPost, where: {publication: $this.publication, _time: {lt: $this._time}}}
      next: {one: listedLeafletPost, where: {publication: $this.publication, _time: {gt: $this._time}}, order: _time}

  listedLeafletPost: {extends: leafletPost, omit: [pages]}

  publication:
    of: publications
    url: "{url}"
    fields:
      icon: {media: icon}
      postCount: {count: post, where: {publication: $this}}
      subscriberCount: {count: subscription, where: {publication: $this}}
      viewerSubscription: {has: subscription, where: {publication: $this, _author: $viewer}}

  leafletPublication:
    of: leaflet_publications
    url: "https://{base_path}"
    fields:
      icon: {media: icon}
      postCount: {count: leafletPost, where: {publication: $this}}
      subscriberCount: {count: leafletSubscription, where: {publication: $this}}
      viewerSubscription: {has: leafletSubscription, where: {publication: $this, _author: $viewer}}

  subscription:
    of: subscriptions
    unique: [_author, publication]
    fields:
      publication: {link: publication, to: publication}

  leafletSubscription:
    of: leaflet_subscriptions
    unique: [_author, publication]
    fields:
      publication: {link: publication, to: leafletPublication}

  # A recommend or a comment may be of either kind of post. At most one of its two links shows anything.
  recommend:
    of: recommends
    unique: [_author, post]
    fields:
      post: {link: document, to: listedPost}
      leafletPost: {link: document, to: listedLeafletPost}

  leafletRecommend:
    of: leaflet_recommends
    unique: [_author, post]
    fields:
      post: {link: subject, to: listedPost}
      leafletPost: {link: subject, to: listedLeafletPost}

  comment:
    of: comments
    fields:
      post: {link: subject, to: listedPost}
      leafletPost: {link: subject, to: listedLeafletPost}
      parent: {link: reply.parent, to: comment}
      replyCount: {count: comment, where: {parent: $this}}

queries:
  getLatestEntries: {list: listedEntry}
  getAuthorEntries: {list: listedEntry, where: {_author: $actor}}
  getEntry: {one: entry, where: {_author: $actor, _rkey: $rkey}}
  getEntryByUrl: {one: entry, where: {_url: $url}}
  getMyEntries: {list: entry, where: {_author: $viewer}}
  searchEntries: {list: listedEntry, where: {match: $q, in: [title, subtitle, content]}}

  getLatestWriting: {list: &writing [listedEntry, {list: listedPost, with: [publication]}, {list: listedLeafletPost, with: [publication]}]}
  getActorWriting: {list: *writing, where: {_author: $actor}}

  getLatestPosts: {list: [listedPost, listedLeafletPost], with: [publication]}
  getPublicationPosts: {list: [listedPost, listedLeafletPost], where: {publication: $uri}}
  getActorPosts: {list: [listedPost, listedLeafletPost], where: {_author: $actor}, with: [publication]}
  getPostsByTag: {list: [listedPost, listedLeafletPost], where: {"tags[]": $tag}, with: [publication]}
  getPost: {one: [post, leafletPost], where: {_uri: $uri}, with: [publication, prev, next]}
  getPostByUrl: {one: [post, leafletPost], where: {_url: $url}, with: [publication, prev, next]}
  getComments: {list: comment, where: {post: $uri}, order: _time}
  getRecommends: {list: [recommend, leafletRecommend], where: {post: $uri}}
  getTags: {group: [post, leafletPost], by: "tags[]"}
  searchPosts:
    list:
      - &searchPosts
        list: listedPost
        where: {match: $q, in: [title, description, textContent, content]}
        with: [publication]
      - &searchLeafletPosts
        list: listedLeafletPost
        where: {match: $q, in: [title, description, pages]}
        with: [publication]

  getPublication: {one: [publication, leafletPublication], where: {_uri: $uri}}
  getPublicationByUrl: {one: [publication, leafletPublication], where: {_url: $url}}
  getActorPublications: {list: [publication, leafletPublication], where: {_author: $actor}}
  getSubscribers: {list: [subscription, leafletSubscription], where: {publication: $uri}}
  getActorSubscriptions: {list: [subscription, leafletSubscription], where: {_author: $actor}, with: [publication]}

  search:
    list:
      - {list: listedEntry, where: {match: $q, in: [title, subtitle, content]}}
      - *searchPosts
      - *searchLeafletPosts
      - {list: publication, where: {match: $q, in: [name, description]}}
      - {list: leafletPublication, where: {match: $q, in: [name, description]}}

  getInbox:
    list: [listedPost, listedLeafletPost]
    where: {publication.viewerSubscription: {exists: true}}
    with: [publication]

  getNotifications:
    where: {_author: {not: $viewer}}
    list:
      - {list: comment, where: {post._author: $viewer}, with: [post]}
      - {list: comment, where: {leafletPost._author: $viewer}, with: [leafletPost]}
      # A reply under the viewer's own post is in one of the two above already.
      - list: comment
        where: {parent._author: $viewer, post._author: {not: $viewer}, leafletPost._author: {not: $viewer}}
        with: [parent, post, leafletPost]
      - {list: recommend, where: {post._author: $viewer}, with: [post]}
      - {list: recommend, where: {leafletPost._author: $viewer}, with: [leafletPost]}
      - {list: leafletRecommend, where: {post._author: $viewer}, with: [post]}
      - {list: leafletRecommend, where: {leafletPost._author: $viewer}, with: [leafletPost]}
      - {list: subscription, where: {publication._author: $viewer}, with: [publication]}
      - {list: leafletSubscription, where: {publication._author: $viewer}, with: [publication]}
