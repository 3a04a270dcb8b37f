@param String name
<svg class="icon ${name}" viewBox="0 0 24 24" width="20" height="20" aria-hidden="true">
@if(name.equals("start"))
    <path d="M8 5.5v13l11-6.5z"></path>
@elseif(name.equals("pause"))
    <path d="M7 6h3v12H7zM14 6h3v12h-3z"></path>
@elseif(name.equals("heart"))
    <path d="M12 20C6 16 3.5 12.5 3.5 9.3a4.4 4.4 0 0 1 8.5-1.6 4.4 4.4 0 0 1 8.5 1.6C20.5 12.5 18 16 12 20z"></path>
@elseif(name.equals("bubble"))
    <path d="M4 5h16v11h-9l-4 4v-4H4z"></path>
@elseif(name.equals("lens"))
    <path d="M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5L20 20"></path>
@else
    <path d="M5 5a14 14 0 0 1 14 14M5 11.5a7.5 7.5 0 0 1 7.5 7.500M5.5 18v.5H6"></path>
@endif
</svg>
