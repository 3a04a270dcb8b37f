# yaml-language-server: $schema=../../src/main/resources/dev/weir/lexicons/app.schema.json
# Private posts behind public stubs, in the record types of Stratos. Without --stratos, every stub is locked.
namespace: dev.weir.stratos
profile: bsky_profiles

tables:
  posts:
    collection: zone.stratos.feed.post
    stubs: {links: [reply.root, reply.parent]}
  enrollments: zone.stratos.actor.enrollment
  bsky_profiles: {collection: app.bsky.actor.profile, companion: true}

views:
  post:
    of: posts
    fields:
      parent: {link: reply.parent, to: post} # only an open post shows what it replies to

  enrollment:
    of: enrollments
    fields:
      verified: {check: attestation}

queries:
  getPost: {one: post, where: {_uri: $uri}, with: [parent]}
  getAuthorFeed: {list: post, where: {_author: $actor}}

  # All that the viewer may read. A boundary is the one kind of parameter that may be left out.
  getTimeline: {list: post, where: {_boundary: $boundary}}

  # The post, and what the viewer may read of the thread that it starts. For a reply, the answers to that.
  getThread:
    list:
      - {list: post, where: {_uri: $uri}}
      - {list: post, where: {reply.root: $uri, _uri: {not: $uri}}}
      - {list: post, where: {reply.parent: $uri, reply.root: {not: $uri}, _uri: {not: $uri}}}
    order: _time

  getEnrollments: {list: enrollment, where: {_author: $actor}}
