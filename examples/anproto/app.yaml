# yaml-language-server: $schema=../../lexicons/src/main/resources/dev/weir/lexicons/app.schema.json
# ANProto messages, which a key of their own has signed. Try it with: weir demo --app examples/anproto
namespace: dev.weir.anproto

tables:
  messages: {collection: com.anproto.message.v1, verify: anproto}

views:
  message:
    of: messages
    fields:
      contentUrl: {media: anblob}

queries:
  getMessages: {list: message}
  getActorMessages: {list: message, where: {_author: $actor}}
  # Any account can carry any message. These two give one copy, and getCopies gives all.
  getMessageByHash: {one: message, where: {anhash: $hash}}
  getMessageByKey: {one: message, where: {_rkey: $rkey}}
  getCopies: {list: message, where: {anhash: $hash}}

writes:
  messages: [create, delete]
