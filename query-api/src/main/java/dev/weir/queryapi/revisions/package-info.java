/** Which commits of an account the tables have, and waiting for one. */
@NullMarked
package dev.weir.queryapi.revisions;

import org.jspecify.annotations.NullMarked;
