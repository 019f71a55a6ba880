const kept = [];

function hoard(mebibytes) {
  for (let index = 0; index < mebibytes; index++) kept.push(new Array(2 ** 17).fill(index + 0.5));
}

process.on('message', ({ hang, keep = 0, exit }) => {
  if (exit) process.exit(exit);
  while (hang);
  hoard(keep);
  process.send({ pid: process.pid, variables: Object.keys(process.env) });
});
