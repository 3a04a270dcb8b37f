/** What the API reads for an app, and by which index. */
@NullMarked
package dev.weir.lexicons.queries;

import org.jspecify.annotations.NullMarked;
