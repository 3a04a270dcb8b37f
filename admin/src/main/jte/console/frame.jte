@import dev.weir.admin.console.Place
@import dev.weir.admin.console.Screen
@import dev.weir.admin.console.Words
@param Screen page
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>${Words.title(page.place())} · Weir console</title>
<link rel="icon" type="image/svg+xml" href="${Screen.LINKS.asset("icon.svg")}">
<link rel="stylesheet" href="${Screen.LINKS.stylesheet()}">
<link rel="stylesheet" href="${Screen.LINKS.asset("shell.css")}">
<link rel="stylesheet" href="${Screen.LINKS.asset("console/console.css")}">
<script type="module" src="${Screen.LINKS.asset("console/console.js")}"></script>
</head>
<body class="shell console">
<a class="skip" href="#main">Skip to the content</a>
<header class="top">
    <a class="brand" href="${Place.OVERVIEW.path()}">
        <img src="${Screen.LINKS.asset("icon.svg")}" width="24" height="24" alt="">
        Weir <span class="muted">console</span>
    </a>
    <nav aria-label="Console">
        @for(var tab : Place.TABS)
            <a href="${tab.path()}" aria-current="${tab == page.place() ? "page" : null}">${Words.title(tab)}</a>
        @endfor
    </nav>
</header>
<main id="main" class="stack">
$unsafe{page.body()}
</main>
</body>
</html>
