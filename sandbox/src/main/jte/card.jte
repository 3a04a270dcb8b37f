@import dev.weir.sandbox.consent.AccountCard
@param AccountCard card
@if(card.avatar() == null)
    <span class="avatar" aria-hidden="true">${card.initial()}</span>
@else
    <img class="avatar" src="${card.avatar()}" width="44" height="44" loading="lazy" alt="">
@endif
<span class="names">
    <strong><bdi>${card.name()}</bdi></strong>
    <span class="muted small">${"@" + card.handle().value()}</span>
</span>
