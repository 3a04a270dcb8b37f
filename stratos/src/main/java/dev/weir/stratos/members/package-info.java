/** Who is a member of which boundaries: what a service says now, and the attested records that members publish. */
@NullMarked
package dev.weir.stratos.members;

import org.jspecify.annotations.NullMarked;
