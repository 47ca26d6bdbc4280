// Ways in which a tenant might count requests. Each takes the time in milliseconds, and says whether to accept.

export function fixedWindow(limit, length = 1000, phase = 0) {
  let [window, used] = [-1, 0];
  return (now) => {
    const current = Math.floor((now + phase) / length);
    if (current !== window) [window, used] = [current, 0];
    return ++used <= limit;
  };
}

export function slidingWindow(limit, length = 1000) {
  let times = [];
  return (now) => {
    times = times.filter((time) => time > now - length);
    return times.length < limit && times.push(now) > 0;
  };
}

export function tokenBucket(perSecond, size) {
  let [tokens, last] = [size, 0];
  return (now) => {
    [tokens, last] = [Math.min(size, tokens + ((now - last) * perSecond) / 1000), now];
    return tokens >= 1 && tokens-- > 0;
  };
}
