package dev.weir.oauth.client;

/** An account's leave to act for it, from a server that has been found to speak for that account. */
public record Grant(Identity identity, Party party, Tokens tokens) {}
