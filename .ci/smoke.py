"""Uses an installed calcpkg as an engineer would, in the current folder. It runs on any system, and needs no make."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pikepdf

from calcpkg.resources import EXAMPLES

CALCPKG = [sys.executable, "-m", "calcpkg"]
STARTER, OFFICE = "ma poutre é", "office"


def calcpkg(*arguments: str, status: int = 0) -> str:
    done = subprocess.run([*CALCPKG, *arguments], stdin=subprocess.DEVNULL, capture_output=True, timeout=1200)
    output = (done.stdout + done.stderr).decode(errors="replace")
    if done.returncode != status or "Traceback" in output:
        sys.exit(f"calcpkg {arguments} ended with {done.returncode}, not {status}:\n{output!a}".replace("\\n", "\n"))
    print(f"Ran calcpkg {arguments[0]}", flush=True)
    return output


def build(project: str) -> None:
    calcpkg("build", project, "--format", "html,pdf,docx,json")
    out = Path("build", project)
    with pikepdf.open(out / "report.pdf") as pdf, zipfile.ZipFile(out / "report.docx") as word:
        assert len(pdf.pages) > 2
        assert b"<m:oMath>" in word.read("word/document.xml")


def language_server(chapter: Path) -> None:
    """It must find an error in unsaved text."""
    with subprocess.Popen([*CALCPKG, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

        def send(method: str, params: object, **number: int) -> None:
            body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **number}).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()

        def receive() -> dict:
            header = b"".join(iter(lambda: server.stdout.readline().strip() + b" ", b" "))
            return json.loads(server.stdout.read(int(header.partition(b"Content-Length:")[2].split()[0])))

        send("initialize", {"processId": None, "rootUri": None, "capabilities": {}}, id=1)
        assert receive()["result"]["capabilities"]["hoverProvider"]
        send("initialized", {})
        text = chapter.read_text(encoding="utf-8") + "\n```calc\nx = misspelt + 1\n```\n"
        opened = {"uri": chapter.resolve().as_uri(), "languageId": "markdown", "version": 1, "text": text}
        send("textDocument/didOpen", {"textDocument": opened})
        while "misspelt" not in json.dumps(receive()):
            pass
        send("shutdown", None, id=2)
        while receive().get("id") != 2:
            pass
        send("exit", None)
        assert server.wait(60) == 0
    print("Ran calcpkg lsp", flush=True)


def main() -> None:
    calcpkg("new", STARTER)
    calcpkg("check", STARTER)
    build(STARTER)
    language_server(min(Path(STARTER, "report").glob("*.md")))
    if "--starter" not in sys.argv:
        calcpkg("import", str(EXAMPLES / "etabs_office" / "data"), "--to", OFFICE)
        calcpkg("design", OFFICE)
        assert "assumption" in calcpkg("check", OFFICE, status=1)  # they are open until an engineer confirms them
        build(OFFICE)


main()
