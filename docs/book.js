// Links each example of the gallery, and The Last Lantern, to its page, which `./dev book` builds.
{
  const link = (name, text) => Object.assign(document.createElement("a"), { href: `play/${name}/index.html`, textContent: text });
  for (const code of document.querySelectorAll('td:has(img[src^="gallery/"]) + td > a:first-child')) {
    code.after(" · ", link(code.textContent, "▶ Play"));
  }
  document.querySelector('main a[href$="games/lantern"]')?.after(" (", link("lantern", "▶ play it"), ")");
}
