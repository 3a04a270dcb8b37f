package dev.weir.queryapi.http;

/** Workers with a queue of their own, for requests that wait on other hosts and must not hold up queries. */
public record Lane(String name, int threads) {}
