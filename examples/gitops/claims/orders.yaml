# yaml-language-server: $schema=../../../schemas/claims.schema.json
claims:
  - name: group
    value: $user.groups.*.display
    description: Mapped to database roles.
  - name: orders_tier
    value: gold
    scopes: ["${{ vars.audience }}orders.read"]
    renamedFrom: orders_level
  - name: orders_department
    value: $user.urn:ietf:params:scim:schemas:extension:enterprise:2.0:User.department
    tokenType: BOTH
