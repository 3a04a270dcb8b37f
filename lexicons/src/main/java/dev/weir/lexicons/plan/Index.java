package dev.weir.lexicons.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A B-tree over the visible rows of a view. */
public record Index(List<String> columns, @Nullable Membership membership) {}
