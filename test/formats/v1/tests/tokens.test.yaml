tests:
  - name: a user in a file
    user: users/admin.json
    scopes: ["${{ vars.audience }}orders.read"]
    request: [tier]
    accessToken: { group: [Readers, Admins], tier: 1.10 }
    identityToken: { group: null }
  - name: a user inline
    user: { userName: guest }
    accessToken: { group: null }
