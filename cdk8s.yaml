language: typescript
app: npx ts-node -T examples/quick-start.ts
