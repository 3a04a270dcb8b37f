/** Labels: what a labeler signs about an account or a record, and what authors say of their own records. */
@NullMarked
package dev.weir.atproto.labels;

import org.jspecify.annotations.NullMarked;
