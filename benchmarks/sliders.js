// Runs in the page. `box` holds a slider and its picture: ours is an <svg>, and interact's an <img>.
async box => {
  const frame = () => new Promise(requestAnimationFrame);
  const painted = async () => { await frame(); await new Promise(done => setTimeout(done)); };
  const pause = ms => new Promise(done => setTimeout(done, ms));
  const picture = () => box.querySelector('.thermomix-marks svg, .jp-RenderedImage img');
  const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
  const quiet = async () => { do await pause(120); while (kernel.status !== 'idle'); };
  const handle = [...box.querySelectorAll('.noUi-handle')].find(found => found.offsetParent);
  const next = () => new Promise((done, fail) => {
    setTimeout(() => fail(new Error('no new picture')), 10000);
    const before = picture();
    const watcher = new MutationObserver(async () => {
      const now = picture();
      if (!now || now === before) return;
      watcher.disconnect();
      await now.decode?.();
      done();
    });
    watcher.observe(box, {subtree: true, childList: true});
  });

  // From a key press until the new picture has been painted.
  const atTop = +handle.ariaValueNow >= +handle.ariaValueMax, delays = [];
  for (let i = 0; i < 11; i++) {
    await quiet();
    const arrived = next(), start = performance.now();
    handle.dispatchEvent(new KeyboardEvent('keydown', {key: (i % 2 === 0) === atTop ? 'ArrowLeft' : 'ArrowRight'}));
    await arrived;
    await painted();
    delays.push(performance.now() - start);
  }

  // A drag to and fro, with a new position in each display frame; count the frames with a new picture.
  await quiet();
  const track = handle.closest('.noUi-base').getBoundingClientRect(), grip = handle.getBoundingClientRect();
  const mouse = (target, type, clientX) => target.dispatchEvent(
    new MouseEvent(type, {clientX, clientY: grip.y, buttons: type === 'mouseup' ? 0 : 1, bubbles: true}));
  mouse(handle, 'mousedown', grip.x + grip.width / 2);
  const start = performance.now();
  let pictures = 0, last = picture();
  for (let i = 0; performance.now() - start < 2500; i++) {
    mouse(document.documentElement, 'mousemove', track.x + track.width * Math.abs(1 - (i % 14) / 7));
    await frame();
    const now = picture();
    if (now && now !== last && now.complete !== false) [pictures, last] = [pictures + 1, now];
  }
  const rate = 1000 * pictures / (performance.now() - start);
  mouse(document.documentElement, 'mouseup', track.x);
  await pause(400);
  await quiet();
  return [delays.slice(2).sort((a, b) => a - b)[4], rate];
}
