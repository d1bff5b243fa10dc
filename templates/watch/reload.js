// Waits for news from `calcpkg watch`. A new report reloads the page at the same place; an error lies over the old one.
// Figures that come after their text are put in without a reload.
(async () => {
  history.scrollRestoration = "manual";
  const page = document.querySelector("meta[name=calcpkg-page]").content;
  const place = sessionStorage.getItem("calcpkg-scroll");
  if (place) {
    const restore = () => scrollTo({top: Number(place), behavior: "instant"});
    restore();
    document.fonts.ready.then(restore);
    sessionStorage.removeItem("calcpkg-scroll");
  }
  const banner = document.createElement("pre");
  banner.id = "calcpkg-error";
  banner.setAttribute("role", "alert");
  banner.style.cssText = "position:fixed;inset:0 0 auto;z-index:99;margin:0;padding:1em;max-height:60vh;" +
    "overflow:auto;background:#fff1f0;color:#000;border-bottom:3px solid #a8231b;font:13px/1.4 monospace";
  const working = document.createElement("p");
  working.setAttribute("role", "status");
  working.textContent = page ? "Calculating. This page is from before your last save." : "Calculating.";
  working.style.cssText = "position:fixed;inset:auto 0 0;z-index:99;margin:0;padding:.5em 1em;" +
    "background:#fff6d8;color:#000;border-top:2px solid #b4651a;font:14px/1.4 sans-serif";
  const fillIn = async () => {
    const whole = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
    if (whole.querySelector("meta[name=calcpkg-page]").content !== page) return; // the next news reloads
    document.querySelector("style").replaceWith(whole.querySelector("style")); // its fonts have the figures' letters
    const drawn = whole.querySelectorAll(".picture");
    document.querySelectorAll(".picture").forEach((picture, number) => {
      if (picture.querySelector(".undrawn")) picture.replaceWith(drawn[number]);
    });
  };
  for (let seen = ""; ; ) {
    try {
      const news = await (await fetch("/news?" + seen)).json();
      if (news.page !== page) {
        sessionStorage.setItem("calcpkg-scroll", scrollY);
        return location.reload();
      }
      if (news.drawn && document.querySelector(".undrawn")) await fillIn();
      seen = news.build;
      if (news.busy) document.body.append(working); else working.remove();
      banner.textContent = news.error + (page ? "\n\nThe report below is out of date." : "");
      if (news.error) document.body.append(banner); else banner.remove();
    } catch {
      working.remove();
      banner.textContent = "calcpkg watch has stopped. The report below may be out of date.";
      document.body.append(banner);
      seen = "";
      await new Promise(done => setTimeout(done, 1000));
    }
  }
})();
