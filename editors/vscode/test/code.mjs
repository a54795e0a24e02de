// A real VS Code with the packed extension. With CGM_SCREENSHOTS=folder, each step saves what it sees.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";

import { eventually, launchBrowser, programs, root, temporaryFolder } from "./support.mjs";

const code = join(root, "target/code/node_modules/code-server/lib/vscode/out");

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  probe.close();
  return port;
}

/** Starts a new VS Code, and gives its port. */
async function startCode(flags) {
  const home = temporaryFolder();
  const port = await freePort();
  // A package that carries its own server is tested without one on PATH. VSCODE_CLI keeps
  // a login shell from replacing that.
  const vsix = process.env.CGM_VSIX ?? join(root, "editors/vscode/cgm.vsix");
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1", PATH: (process.env.CGM_VSIX ? "" : programs + delimiter) + process.env.PATH };
  const main = [join(code, "server-main.js"), "--server-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  execFileSync("node", [...main, "--install-extension", vsix], { env });
  const server = spawn("node", [...main, "--host", "127.0.0.1", "--port", port, "--without-connection-token",
    "--accept-server-license-terms", "--telemetry-level", "off", ...flags], { env, detached: true, stdio: "ignore" });
  process.prependListener("exit", () => process.kill(-server.pid, "SIGKILL"));
  server.unref();
  return port;
}

/** A window on a folder, and the means to use it. */
export async function openCode(workspace, flags) {
  const port = await startCode(flags);
  const browser = await launchBrowser();
  after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1500, height: 880 } });
  // VS Code opens no other walkthrough while its own shows, and may read a setting too late to keep that away.
  const query = new URLSearchParams({ folder: workspace, payload: JSON.stringify([["skipWelcome", "true"]]) });
  await eventually(() => page.goto(`http://127.0.0.1:${port}/?${query}`));

  const text = async (selector) => (await page.locator(selector).allInnerTexts()).join("\n").replace(/\s/g, " ").replace(/\p{Cf}/gu, "");
  const sees = (selector, pattern, seconds) => eventually(async () => assert.match(await text(selector), pattern), seconds);
  const diagram = page.frameLocator("iframe.webview").last().frameLocator("#active-frame");
  const node = (name) => diagram.locator(`[data-name="${name}"]`);

  async function quickly(input, choice, keys = []) {
    await eventually(async () => {
      for (const key of keys) await page.keyboard.press(key);
      await page.keyboard.press("F1");
      await page.locator(".quick-input-box input").fill(input, { timeout: 2000 });
      await page.locator(".quick-input-list .monaco-list-row", { hasText: choice }).first().click({ timeout: 3000 });
    });
  }
  const command = (title) => quickly(`>${title}`, title);

  /** Answers the dialog for a file, once it has listed its folder. */
  async function answer(title, file) {
    await sees(".quick-input-title", title);
    await page.locator(".quick-input-list .monaco-list-row").first().waitFor();
    await page.locator(".quick-input-box input").fill(file);
    await eventually(async () => {
      await page.locator(".quick-input-box input").press("Enter", { timeout: 1000 }).catch(() => undefined);
      await page.locator(".quick-input-widget").waitFor({ state: "hidden", timeout: 2000 });
    });
  }

  // Each step starts where the last one ended, so after a failure the rest would only wait in vain.
  let hasFailed = false;
  function step(name, act) {
    test(name, async (context) => {
      if (hasFailed) return context.skip("an earlier step failed");
      try {
        await act();
      } catch (error) {
        hasFailed = true;
        throw error;
      } finally {
        if (process.env.CGM_SCREENSHOTS) await page.screenshot({ path: join(process.env.CGM_SCREENSHOTS, `${name}.png`), animations: "disabled" });
      }
    });
  }
  return { page, text, sees, diagram, node, quickly, command, answer, step };
}
