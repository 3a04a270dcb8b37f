@import dev.weir.pages.sites.Artwork
@param String address = null
@param String seed
@if(address != null)
    <img class="picture" src="${address}" alt="" loading="lazy">
@else
    !{var art = Artwork.of(seed);}
    <svg class="picture" viewBox="0 0 100 100" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
        <path d="M0 0h100v100H0z" fill="${art.sky()}"></path>
        <circle cx="${art.x()}" cy="${art.y()}" r="${art.radius()}" fill="${art.sun()}"></circle>
        <path d="${art.wave(60, 1)}" fill="${art.hill()}"></path>
        <path d="${art.wave(78, -1)}" fill="${art.shore()}"></path>
    </svg>
@endif
