/** Subscriptions: a query is run again when something that it reads has changed, and the differences are sent. */
@NullMarked
package dev.weir.queryapi.live;

import org.jspecify.annotations.NullMarked;
