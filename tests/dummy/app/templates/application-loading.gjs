import Loading from './loading';

<template>
  <main class="alone"><Loading /></main>
</template>
