/** The input of a write. Its record need not say its `$type`. */
export type Draft<Input> = {
  [Key in keyof Input]: Key extends "record"
    ? Input[Key] extends { $type: infer Name }
      ? Omit<Input[Key], "$type"> & { $type?: Name }
      : Input[Key]
    : Input[Key];
};

/** Who is signed in. */
export type Session = {
  did: string;
  handle: string;
  /** All that the viewer has granted. */
  scope: string;
  /** The scopes that this app needs and lacks. Signing in again asks for them. */
  missing: string[];
  expiresAt: string;
};

export type SignInOptions = {
  /** A handle, a DID or a server. Without one, the service asks for it. */
  handle?: string | undefined;
  /** Where the browser ends up. By default, the page that it is on. */
  returnTo?: string | undefined;
  /** Tries first to sign in without showing the viewer anything. */
  silent?: boolean | undefined;
};

function auth(via: Transport, app: string) {
  const signInUrl = ({ handle, returnTo = pageAddress()?.href, silent }: SignInOptions = {}): string =>
    `${via.base}/oauth/login${queryString({ app, handle, return: returnTo, prompt: silent ? "none" : undefined })}`;
  const callOf = (path: string): Call => ({ nsid: path, path, signedIn: true, answer: "json" });
  return {
    /** The address that begins a sign-in, for a link. */
    signInUrl,
    /** Takes the browser there. */
    signIn: (options?: SignInOptions): void => {
      const here = pageAddress();
      if (here === undefined) {
        throw new Error(`Only a page can sign in. Open ${signInUrl(options)} in a browser.`);
      }
      here.assign(signInUrl(options));
    },
    /** Null if nobody is signed in. */
    session: async (options?: CallOptions): Promise<Session | null> => {
      try {
        return await via.send<Session>({ ...callOf("/oauth/session"), params: { app } }, options);
      } catch (thrown) {
        if (isXrpcError(thrown) && thrown.status === 401) {
          return null;
        }
        throw thrown;
      }
    },
    /** Ends the session, for all of the service's apps. */
    signOut: async (options?: CallOptions): Promise<void> => {
      await via.send({ ...callOf("/oauth/logout"), post: true }, options);
    },
  };
}
