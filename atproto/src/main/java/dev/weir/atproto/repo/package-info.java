/** Repositories: CAR files, signed commits and the Merkle search tree. */
@NullMarked
package dev.weir.atproto.repo;

import org.jspecify.annotations.NullMarked;
