import { ActionDialog } from "./action-dialog.js";
import { AlertsView, needsAnswer } from "./alerts.js";
import { h, render, tags, useEffect, useRef, useState } from "./dom.js";
import { Banners, Header, useTheme } from "./frame.js";
import { useLink } from "./link.js";
import { Overview } from "./overview.js";
import { QualityView } from "./quality.js";
import { useResource } from "./resource.js";
import { securityNotices, SignIn } from "./session.js";
import { SiteView } from "./site.js";

const VIEWS = new Map([
  ["alerts", AlertsView],
  ["quality", QualityView],
  ["sites", SiteView],
]);

/** The view, and the site's id if it has one. */
function usePlace(main) {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    addEventListener("hashchange", () => {
      setHash(location.hash);
      scrollTo(0, 0);
      main.current.focus({ preventScroll: true });
    });
  }, [main]);
  const [, view = "", id] = hash.split("/");
  return { view: VIEWS.has(view) ? view : "", id };
}

function App() {
  const link = useLink();
  const main = useRef();
  const { view, id } = usePlace(main);
  const [theme, switchTheme] = useTheme();
  const [action, ask] = useState(null);
  const open = useResource(link, "api/alerts/open", link.status?.alertsRevision);
  const { isOut, mayAnswer } = link.session;
  return [
    tags.div(
      { class: "fixed" },
      h(Header, { link, view, theme, switchTheme, unacknowledged: isOut ? 0 : open.data?.filter(needsAnswer).length }),
      h(Banners, { link }),
      securityNotices(link),
    ),
    tags.main(
      { ref: main, tabIndex: -1, class: link.trouble && !isOut ? "untrusted" : null },
      isOut && h(SignIn, { session: link.session }),
      !isOut && link.status && h(VIEWS.get(view) ?? Overview, { key: id, link, id, open, ask, theme }),
    ),
    action && mayAnswer && h(ActionDialog, { action, link, close: () => ask(null) }),
  ];
}

render(h(App), document.getElementById("app"));
