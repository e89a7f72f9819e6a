<template>
  <p class="loading" role="status">Loading…</p>
</template>
