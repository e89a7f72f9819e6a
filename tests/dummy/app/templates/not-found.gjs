<template>
  <h1>Not found</h1>
  <p class="card empty">There is no page at this address.</p>
</template>
