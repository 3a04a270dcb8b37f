/** What the PDS and its authorization server both draw on: new accounts, the apps' lexicons, and the services nearby. */
@NullMarked
package dev.weir.sandbox.world;

import org.jspecify.annotations.NullMarked;
