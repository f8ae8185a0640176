// Requests to the board's server. Each carries the token that the page was opened with.

const token = new URLSearchParams(location.search).get("token");

export class Refusal extends Error {
  constructor(status, messages) {
    super(messages.join("\n"));
    Object.assign(this, { status, messages });
  }

  // A server that was started again has another token.
  get offline() {
    return this.status === 0 || this.status === 401;
  }
}

export async function request(path, options = {}) {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const response = await fetch(`/board/${path}`, { ...options, headers }).catch(() => {
    throw new Refusal(0, ["The board does not answer, so this was not done."]);
  });
  if (response.ok) return response;
  const { faults } = await response.json().catch(() => ({ faults: [{ message: "The board failed at this." }] }));
  throw new Refusal(
    response.status,
    faults.map(({ message }) => message),
  );
}

export const get = async (path) => (await request(path)).json();

export async function post(path, body = {}) {
  return (await request(path, { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) })).json();
}
