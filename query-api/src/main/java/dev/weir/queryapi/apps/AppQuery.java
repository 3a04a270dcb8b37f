package dev.weir.queryapi.apps;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.queries.Query;

/** A query that is being served, with its app. */
public record AppQuery(Nsid method, LiveApp app, Query query) {}
