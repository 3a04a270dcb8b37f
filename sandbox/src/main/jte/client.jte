@import dev.weir.sandbox.clients.Client
@param String title
@param Client client
!{var trust = client.trust();}
<div class="tight">
    <h1>${title}</h1>
    <div class="party">
        @if(trust != null && trust.logo() != null)
            <img class="logo" src="${trust.logo().toString()}" width="44" height="44" alt="">
        @endif
        <p>
            @if(trust != null && trust.name() != null)
                <strong><bdi>${trust.name()}</bdi></strong>
            @endif
            <code>${client.address()}</code>
        </p>
    </div>
</div>
