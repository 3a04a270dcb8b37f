/** What a request asks about labels: whose it wants, and whether it opts in to sensitive records. */
@NullMarked
package dev.weir.queryapi.labels;

import org.jspecify.annotations.NullMarked;
