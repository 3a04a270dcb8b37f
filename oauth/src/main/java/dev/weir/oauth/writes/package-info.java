/** A viewer's writes. They go to the viewer's PDS, and reach the tables only by way of the log. */
@NullMarked
package dev.weir.oauth.writes;

import org.jspecify.annotations.NullMarked;
