import LoadFailure from '../components/load-failure';

<template>
  <main class="alone"><LoadFailure @error={{@model}} /></main>
</template>
