package dev.weir.lexicons.plan;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;

/** All that a key or a condition may read: a valid record, where it is, and its {@code _time}. */
public record Facts(RecordUri uri, MapValue record, long timeMicros) {}
