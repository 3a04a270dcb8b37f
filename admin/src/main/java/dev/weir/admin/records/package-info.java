/** Everything that is indexed, as one stream. */
@NullMarked
package dev.weir.admin.records;

import org.jspecify.annotations.NullMarked;
