/** The journal of what has changed in each app's tables, which subscriptions and followers read. */
@NullMarked
package dev.weir.storage.changes;

import org.jspecify.annotations.NullMarked;
